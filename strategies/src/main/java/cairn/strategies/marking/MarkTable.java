package cairn.strategies.marking;

import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.NameRate;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A router's marks (Li et al. 2012). A name marked for replication is stored when it next passes,
 * and the mark becomes update. Its copy is then kept until its lifetime is over, when the mark goes
 * back to replication.
 */
final class MarkTable {
  /** A marked name, and the packets kept for it, oldest first. */
  private static final class Mark {
    final ArrayDeque<Name> packets = new ArrayDeque<>(1);
    int size;
  }

  private record Copy(Mark mark, long expiry) {}

  private final StrategyContext context;
  private final Store store;
  private final long lifetime;

  /** By packet name, in the order in which they expire. */
  private final Map<Name, Copy> copies = new LinkedHashMap<>();

  private Map<Name, Mark> marks = new LinkedHashMap<>();
  private boolean timerSet;

  MarkTable(StrategyContext context) {
    this.context = context;
    store = context.store();
    lifetime = context.get(Settings.LIFETIME).toNanos();
  }

  boolean isMarked(Name key) {
    return marks.containsKey(key);
  }

  /** Replaces the marks. Copies still wanted keep their age; the rest become ordinary entries. */
  void replace(List<NameRate> wanted) {
    Map<Name, Mark> old = marks;
    marks = new LinkedHashMap<>();
    for (NameRate entry : wanted) {
      Mark mark =
          marks.computeIfAbsent(
              entry.name(), key -> Objects.requireNonNullElseGet(old.remove(key), Mark::new));
      mark.size = entry.size();
      releaseBeyond(mark, mark.size);
    }
    old.values().forEach(mark -> releaseBeyond(mark, 0));
    marks.forEach(
        (key, mark) -> {
          if (mark.packets.isEmpty()) {
            adopt(key, key);
          }
        });
  }

  /** Makes room for a packet of a marked name, as when a new version takes an old one's place. */
  void expect(Name key, Name packet) {
    Mark mark = marks.get(key);
    if (mark != null && !copies.containsKey(packet)) {
      releaseBeyond(mark, mark.size - 1);
    }
  }

  /** Keeps a packet that was stored just now. */
  void keepFresh(Name key, Name packet) {
    Copy older = copies.remove(packet);
    if (older != null) {
      older.mark.packets.remove(packet);
      store.release(packet);
    }
    adopt(key, packet);
  }

  /** Keeps a packet if it is stored and its name's mark has room. Its lifetime starts now. */
  void adopt(Name key, Name packet) {
    Mark mark = marks.get(key);
    if (mark != null
        && mark.packets.size() < mark.size
        && !copies.containsKey(packet)
        && store.keep(packet)) {
      mark.packets.add(packet);
      copies.put(packet, new Copy(mark, context.now() + lifetime));
      setTimer(lifetime);
    }
  }

  Map<Name, String> notes() {
    Map<Name, String> notes = new LinkedHashMap<>();
    marks.forEach(
        (key, mark) ->
            notes.put(
                key, mark.packets.stream().anyMatch(store::contains) ? "update" : "replication"));
    return notes;
  }

  private void releaseBeyond(Mark mark, int packets) {
    while (mark.packets.size() > packets) {
      Name oldest = mark.packets.remove();
      copies.remove(oldest);
      store.release(oldest);
    }
  }

  private void setTimer(long nanos) {
    if (!timerSet) {
      timerSet = true;
      context.after(Duration.ofNanos(nanos), this::expire);
    }
  }

  private void expire() {
    timerSet = false;
    for (var oldest = copies.entrySet().iterator(); oldest.hasNext(); ) {
      Map.Entry<Name, Copy> copy = oldest.next();
      long left = copy.getValue().expiry - context.now();
      if (left > 0) {
        setTimer(left);
        return;
      }
      copy.getValue().mark.packets.remove(copy.getKey());
      store.drop(copy.getKey());
      oldest.remove();
      context.count("expired", 1);
    }
  }
}
