package cairn.tools.apps.endpoints;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.tools.lab.report.RequestCounts;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.Updates;
import cairn.tools.lab.scenario.Workload;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows each request for a packet, and counts its one outcome when its Data arrives: a hit, an
 * origin fetch, or aggregated if another request's Interest fetched the Data.
 *
 * <p>Requests are recognised by their Interests' nonces, which this class numbers consecutively.
 * Routers in the same process report each hit and each Interest that reaches a producer. Daemons
 * cannot, so with them only the {@linkplain Content.Stamp stamp} in the Data is known, and {@link
 * Tally#reconcile} settles the rest from the routers' counters. Only one thread may use it.
 */
public final class Outcomes {
  /** A multicast copy is still recognised at a producer this many Interests after it was sent. */
  private static final int RECENT_NONCES = 1 << 20;

  private static final int MAX_REMEMBERED = 1 << 16;

  /** Tells how far Data would travel now if nothing were cached. */
  public interface UncachedPaths {
    /** The hops from a producer to that router. If it is empty, those of the network file count. */
    OptionalInt hops(Name name, int router);
  }

  /** One request for a packet, which a download may send several times. */
  static final class Request {
    private final Tally tally;
    private final int router;
    private final Network.Origin origin;
    private final RequestCounts ofRouter;
    private final RequestCounts ofPrefix;
    private final long sentAt;
    private final long sinceStart;
    private final List<Integer> nonces = new ArrayList<>(1);
    private int hitAt = Network.NONE;
    private boolean reachedProducer;

    private Request(
        Tally tally,
        int router,
        Network.Origin origin,
        RequestCounts ofRouter,
        RequestCounts ofPrefix,
        long sentAt,
        long sinceStart) {
      this.tally = tally;
      this.router = router;
      this.origin = origin;
      this.ofRouter = ofRouter;
      this.ofPrefix = ofPrefix;
      this.sentAt = sentAt;
      this.sinceStart = sinceStart;
    }
  }

  /**
   * The answer to a request that a router has sent again under a nonce of its own. A request that
   * was waiting for the same name may claim it.
   *
   * @param store the router that answered, or {@link Network#NONE} for a producer
   */
  private record Unclaimed(int store, long at) {}

  private final Network network;
  private final Content content;
  private final @Nullable Updates updates;
  private final boolean hasReports;
  private final UncachedPaths uncached;
  private final Map<Integer, Request> byNonce = new HashMap<>();
  private final Map<Name, Unclaimed> unclaimed = new LinkedHashMap<>();
  private final Map<Name, Name> answers = new LinkedHashMap<>();
  private final Set<Integer> prefetchNonces = new LinkedHashSet<>();
  private final Map<Name, String> prefixTexts = new HashMap<>();

  /** By nonce, the requests that were satisfied before any producer had seen them. */
  private final BitSet unseenByProducers = new BitSet();

  private Tally latest = new Tally();
  private int firstNonce;
  private long issued;

  private Outcomes(
      Network network,
      Workload workload,
      Content content,
      boolean hasReports,
      UncachedPaths uncached) {
    this.uncached = uncached;
    this.network = network;
    this.content = content;
    this.updates = workload.updates().orElse(null);
    this.hasReports = hasReports;
  }

  /** For routers that call {@link #onHit}, and producers that call {@link #onProducerReached}. */
  public static Outcomes reported(
      Network network, Workload workload, Content content, UncachedPaths uncached) {
    return new Outcomes(network, workload, content, true, uncached);
  }

  public static Outcomes ofDaemons(Network network, Workload workload, Content content) {
    return new Outcomes(network, workload, content, false, (name, router) -> OptionalInt.empty());
  }

  /** Counts a request that is first sent now, which is {@code sinceStart} into the tally. */
  Request open(Name name, int router, Tally tally, long now, long sinceStart) {
    Network.Origin origin = requireNonNull(network.originOf(name, router));
    String prefix = prefixTexts.computeIfAbsent(origin.prefix(), Name::toString);
    RequestCounts ofRouter =
        tally.byRouter.computeIfAbsent(network.name(router), key -> new RequestCounts());
    RequestCounts ofPrefix = tally.byPrefix.computeIfAbsent(prefix, key -> new RequestCounts());
    ofRouter.requests++;
    ofPrefix.requests++;
    tally.sent(sinceStart);
    latest = tally;
    return new Request(tally, router, origin, ofRouter, ofPrefix, now, sinceStart);
  }

  /** Returns the nonce for the request's next Interest. The session gives the very first one. */
  int nonceFor(Request request, Session session) {
    if (issued == 0) {
      firstNonce = session.newNonce();
    }
    int nonce = firstNonce + (int) issued++;
    unseenByProducers.clear(Math.floorMod(nonce, RECENT_NONCES));
    request.nonces.add(nonce);
    byNonce.put(nonce, request);
    return nonce;
  }

  /** Says which Data the producers now give for an Interest that names only its prefix. */
  void setAnswer(Name prefix, Name data) {
    answers.remove(prefix);
    answers.put(prefix, data);
    forgetOldest(answers.keySet());
  }

  /** The name of the Data with which a producer answers the Interest. */
  public Name answerTo(Interest interest) {
    Name name = interest.name();
    return interest.canBePrefix() ? answers.getOrDefault(name, name) : name;
  }

  /** That router's store has answered the Interest. */
  public void onHit(int router, Interest interest, long now) {
    Request request = byNonce.get(interest.nonce());
    if (request != null && request.hitAt == Network.NONE) {
      request.hitAt = router;
    } else if (!isOwn(interest.nonce())) {
      remember(interest.name(), new Unclaimed(router, now));
    }
  }

  public void onPrefetch(Interest interest) {
    prefetchNonces.add(interest.nonce());
    forgetOldest(prefetchNonces);
  }

  public void onProducerReached(Interest interest, long now) {
    Request request = byNonce.get(interest.nonce());
    int recent = Math.floorMod(interest.nonce(), RECENT_NONCES);
    if (request != null) {
      request.reachedProducer = true;
    } else if (prefetchNonces.remove(interest.nonce())) {
      latest.originPrefetches++;
      latest.originLoad++;
    } else if (!isOwn(interest.nonce())) {
      latest.originLoad++;
      remember(interest.name(), new Unclaimed(Network.NONE, now));
    } else if (unseenByProducers.get(recent)) {
      unseenByProducers.clear(recent);
      latest.originLoad++;
    }
  }

  private boolean isOwn(int nonce) {
    return Integer.toUnsignedLong(nonce - firstNonce) < issued;
  }

  private void remember(Name name, Unclaimed answer) {
    unclaimed.remove(name);
    unclaimed.put(name, answer);
    forgetOldest(unclaimed.keySet());
  }

  private static void forgetOldest(Set<?> oldestFirst) {
    if (oldestFirst.size() > MAX_REMEMBERED) {
      oldestFirst.remove(oldestFirst.iterator().next());
    }
  }

  /** Forgets a request, which has been satisfied or given up on. */
  void close(Request request) {
    request.nonces.forEach(byNonce::remove);
  }

  /** Counts the request's outcome. Returns whether the Data came straight from a producer. */
  @CanIgnoreReturnValue
  boolean satisfy(Request request, Data data, long now) {
    close(request);
    Content.Stamp stamp = content.stampOf(data);
    boolean isOriginFetch;
    boolean isHit;
    if (hasReports) {
      claim(request, data.name());
      // If both a store and a producer answered, the Data's age shows whose answer this is.
      isOriginFetch =
          request.reachedProducer
              && (request.hitAt == Network.NONE
                  || (stamp != null && stamp.leftAt() >= request.sentAt));
      isHit = !isOriginFetch && request.hitAt != Network.NONE;
      countReported(request, isHit, isOriginFetch, data.size());
    } else {
      isOriginFetch = stamp != null && request.nonces.contains(stamp.nonce());
      isHit = !isOriginFetch;
      request.tally.knownOriginFetches += isOriginFetch ? 1 : 0;
    }
    long latency = now - request.sentAt;
    request.tally.answered(request.sinceStart, latency, data.size(), isHit);
    request.ofRouter.answered(latency, isHit);
    request.ofPrefix.answered(latency, isHit);
    request.tally.uncachedHops +=
        uncached
            .hops(data.name(), request.router)
            .orElse(network.paths().hops(request.origin.router(), request.router));
    if (stamp != null) {
      countAge(request, data.name(), stamp.leftAt(), now);
    }
    return request.reachedProducer
        || isOriginFetch
        || (request.hitAt == Network.NONE && wasOnItsWay(request, stamp));
  }

  private void claim(Request request, Name name) {
    Unclaimed answer = unclaimed.isEmpty() ? null : unclaimed.remove(name);
    if (answer == null || answer.at < request.sentAt || request.hitAt != Network.NONE) {
      return;
    }
    request.hitAt = answer.store;
    if (answer.store == Network.NONE) {
      // It is about to be counted again, as this request's.
      request.tally.originLoad--;
      request.reachedProducer = true;
    }
  }

  private void countReported(Request request, boolean isHit, boolean isOriginFetch, int bytes) {
    Tally tally = request.tally;
    if (isHit) {
      tally.hitsByRouter.merge(network.name(request.hitAt), 1L, Long::sum);
      tally.hitBytes += bytes;
    } else if (isOriginFetch) {
      tally.originFetches++;
    } else {
      tally.aggregated++;
    }
    if (request.reachedProducer) {
      tally.originLoad++;
    } else {
      unseenByProducers.set(
          Math.floorMod(request.nonces.get(request.nonces.size() - 1), RECENT_NONCES));
    }
  }

  private void countAge(Request request, Name name, long leftAt, long now) {
    request.tally.maxAgeNanos = Math.max(request.tally.maxAgeNanos, now - leftAt);
    if (updates != null
        && updates.hasChanged(
            name.object(), content.sharedTime(leftAt), content.sharedTime(request.sentAt))) {
      request.tally.outdated++;
    }
  }

  /** Whether the Data was too new for a store to have had it, when the request could ask one. */
  private boolean wasOnItsWay(Request request, Content.@Nullable Stamp stamp) {
    long oneWay =
        request.origin.delay().toNanos()
            + network.paths().delayNanos(request.origin.router(), request.router);
    return stamp == null ? hasReports : stamp.leftAt() + oneWay > request.sentAt;
  }
}
