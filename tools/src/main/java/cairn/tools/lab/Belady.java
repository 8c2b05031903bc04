package cairn.tools.lab;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.tools.lab.scenario.Arrival;
import cairn.tools.lab.scenario.Arrivals;
import cairn.tools.lab.scenario.Variant;
import cairn.tools.lab.scenario.Workload;
import com.google.common.primitives.Ints;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The reference strategy {@code belady}, for a network with one store. Among the stored packets and
 * the arriving one, it discards the one whose next request is furthest away. A request is
 * identified by its position in the workload.
 */
final class Belady implements FutureRequests {
  private static final int MAX_REQUESTS = 50_000_000;
  private static final int NEVER = Integer.MAX_VALUE;

  /** A request that has not reached the store after this long has joined another, or was lost. */
  private static final long IN_FLIGHT_NANOS = 1_000_000_000;

  private record Entry(Name name, int nextUse) {}

  private final Network network;
  private final Workload workload;
  private final int cache;

  /**
   * For each request that passes the store, the position of the next such request for the same
   * name. It is 0 for the other requests.
   */
  private final int[] following;

  /** The first request for each name that has not been sent yet. */
  private final Map<Name, Integer> upcoming = new HashMap<>();

  private final Deque<Long> recentlySentAt = new ArrayDeque<>();
  private int sent;

  Belady(Variant variant) {
    network = variant.network();
    workload = variant.workload();
    int[] caches =
        IntStream.range(0, network.size()).filter(r -> network.capacity(r) > 0).toArray();
    long requests = workload.warmup() + workload.requests();
    if (caches.length > 1) {
      throw new InputException(
          "belady is for one store, and the network has " + caches.length + "; use clairvoyant");
    } else if (requests > MAX_REQUESTS) {
      throw new InputException(
          "belady takes at most " + MAX_REQUESTS + " requests; lower 'warmup' or 'requests'");
    }
    cache = caches.length == 0 ? Network.NONE : caches[0];
    following = new int[(int) requests];
    lookAhead();
  }

  private void lookAhead() {
    Map<Name, Integer> latest = new HashMap<>();
    try (Arrivals arrivals = workload.open()) {
      for (int i = 0; arrivals.hasNext(); i++) {
        Arrival request = arrivals.next();
        if (passesStore(request)) {
          Name key = FutureRequests.keyOf(request, workload);
          following[i] = NEVER;
          Integer earlier = latest.put(key, i);
          if (earlier == null) {
            upcoming.put(key, i);
          } else {
            following[earlier] = i;
          }
        }
      }
    }
  }

  private boolean passesStore(Arrival request) {
    Network.Origin origin = network.originOf(request.name(), request.router());
    // An origin that an event starts may lie anywhere.
    return origin == null
        || Ints.contains(network.paths().path(request.router(), origin.router()), cache);
  }

  @Override
  public void onRequest(Arrival request, long now) {
    if (following[sent] != 0) {
      upcoming.put(FutureRequests.keyOf(request, workload), following[sent]);
    }
    sent++;
    recentlySentAt.add(now);
    while (recentlySentAt.element() < now - IN_FLIGHT_NANOS) {
      recentlySentAt.remove();
    }
  }

  @Override
  public CachingStrategy strategyFor(StrategyContext context) {
    return new Strategy(context.store());
  }

  private Entry entryOf(Name name) {
    return new Entry(name, upcoming.getOrDefault(FutureRequests.keyOf(name, workload), NEVER));
  }

  private final class Strategy implements CachingStrategy {
    private final Store store;
    private final Map<Name, Entry> entries = new HashMap<>();
    private final TreeSet<Entry> soonestFirst =
        new TreeSet<>(Comparator.comparingInt(Entry::nextUse).thenComparing(Entry::name));

    Strategy(Store store) {
      this.store = store;
    }

    @Override
    public Marks onHit(Request request, Name dataName) {
      onStored(dataName);
      return Marks.NONE;
    }

    @Override
    public boolean shouldStore(Delivery delivery) {
      Entry arrived = entryOf(delivery.name());
      if (!delivery.isStorable() || arrived.nextUse() == NEVER) {
        return false;
      }
      while (!entries.isEmpty() && soonestFirst.first().nextUse() < sent - recentlySentAt.size()) {
        onStored(soonestFirst.first().name());
      }
      while (!entries.isEmpty() && !entries.containsKey(arrived.name()) && isFullFor(delivery)) {
        Entry latest = soonestFirst.last();
        if (latest.nextUse() <= arrived.nextUse()) {
          return false;
        }
        forget(latest.name());
        store.drop(latest.name());
      }
      return true;
    }

    private boolean isFullFor(Delivery delivery) {
      return store.size() >= store.capacity() || store.bytes() + delivery.size() > store.maxBytes();
    }

    @Override
    public void onStored(Name name) {
      forget(name);
      Entry entry = entryOf(name);
      entries.put(name, entry);
      soonestFirst.add(entry);
    }

    @Override
    public void onEviction(Supplier<Name> name) {
      forget(name.get());
    }

    private void forget(Name name) {
      Entry entry = entries.remove(name);
      if (entry != null) {
        soonestFirst.remove(entry);
      }
    }
  }
}
