package cairn.forwarder.domain.service;

import cairn.forwarder.core.pipeline.Forwarder;
import cairn.forwarder.packet.Name;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;

/** Repeats logged commands at one of the lab's routers, which have no {@link CacheService}. */
public final class CommandReplayer {
  private final WarmClient client;
  private final PinTable pins;
  private final Set<ObjectFetch> fetches = new HashSet<>();

  public CommandReplayer(Forwarder forwarder, RandomGenerator random) {
    client = new WarmClient(forwarder, random);
    pins = new PinTable(client.clock, client.store);
  }

  public void repeat(StoreCommand command) {
    switch (command.kind()) {
      case WARM -> warm(new Pin(command.name(), command.packets()), false);
      case PIN -> warm(new Pin(command.name(), command.packets()), true);
      case UNPIN -> pins.removeUnder(List.of(command.name()));
      case PURGE -> purge(command.name());
    }
  }

  /** A router refuses to warm an object that is larger than its store. */
  private void warm(Pin object, boolean isPinning) {
    if (object.packets() > client.store.capacity()) {
      return;
    }
    if (isPinning) {
      pins.put(object);
      pins.removeOtherVersionsOf(object);
    }
    Pacer pacer = new Pacer(client.clock, CacheService.DEFAULT_RATE);
    ObjectFetch fetch = new ObjectFetch(client, pacer, object, ObjectFetch.Mode.REFRESH);
    fetches.add(fetch);
    fetch.start(failure -> fetches.remove(fetch));
  }

  private void purge(Name prefix) {
    for (ObjectFetch fetch : List.copyOf(fetches)) {
      if (prefix.isPrefixOf(fetch.object().first())) {
        fetch.cancel();
        fetches.remove(fetch);
      }
    }
    pins.removeUnder(List.of(prefix));
    client.store.erase(prefix, Integer.MAX_VALUE);
  }
}
