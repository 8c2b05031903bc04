package cairn.forwarder.core.store;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;

/** Prefixes that are being erased in slices, under which nothing is served or stored meanwhile. */
final class Purges {
  private static final long GAP_NANOS = 500_000;

  private final ContentStore store;
  private final Scheduler clock;
  private final Alarm alarm;
  private final Set<Name> prefixes = new LinkedHashSet<>();

  Purges(ContentStore store, Scheduler clock) {
    this.store = store;
    this.clock = clock;
    this.alarm = new Alarm(clock, this::eraseSome);
  }

  void add(Name prefix) {
    if (prefixes.add(prefix) && prefixes.size() == 1) {
      eraseSome();
    }
  }

  boolean covers(Name name) {
    return !prefixes.isEmpty() && prefixes.stream().anyMatch(prefix -> prefix.isPrefixOf(name));
  }

  private void eraseSome() {
    store.whenLoaded(
        () -> {
          int left = SlicedTask.STEPS;
          for (Iterator<Name> each = prefixes.iterator(); left > 0 && each.hasNext(); ) {
            left -= store.erase(each.next(), left);
            if (left > 0) {
              each.remove();
            }
          }
          if (prefixes.isEmpty()) {
            store.forceErasures(isSure -> {});
          } else {
            alarm.ringBy(clock.now() + GAP_NANOS);
          }
        });
  }
}
