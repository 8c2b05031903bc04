package cairn.tools.apps.endpoints;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.FailureException;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.Arrival;
import cairn.tools.lab.scenario.Workload;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A scenario's consumers. They send a workload's requests, and count what becomes of each. */
public final class Consumers {
  /** The name of the drop counter for Data whose content does not match its name. */
  public static final String WRONG_DATA = "wrong-data";

  private static final int MAX_PACKETS = 2_000_000;
  private static final int MAX_OBJECTS = 100_000;

  /**
   * A request waits this long past its lifetime, so that the router has forgotten it before its
   * port is used for the same name again.
   */
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Outcomes outcomes;
  private final boolean mustBeFresh;
  private final boolean fetchesSegments;
  private final Predicate<Data> isRight;
  private final IntFunction<Session> sessions;
  private final long lifetimeMillis;
  private int inFlight;

  /** Each request goes out through the session at its router. */
  public Consumers(
      Network network,
      Workload workload,
      Predicate<Data> isRight,
      IntFunction<Session> sessions,
      Outcomes outcomes) {
    this.outcomes = outcomes;
    this.mustBeFresh = workload.freshness().isPresent();
    this.fetchesSegments = workload.fetchesSegments();
    this.isRight = isRight;
    this.sessions = sessions;
    this.lifetimeMillis =
        Math.max(Interest.DEFAULT_LIFETIME_MILLIS, 1000 + longestRoundTrip(network).toMillis());
  }

  /** Returns a generous bound on any round trip, which allows for a detour through any router. */
  public static Duration longestRoundTrip(Network network) {
    long longest = 0;
    for (Network.Origin origin : network.origins()) {
      long farthest =
          IntStream.range(0, network.size())
              .mapToLong(router -> network.paths().delayNanos(origin.router(), router))
              .max()
              .orElse(0);
      longest = Math.max(longest, 2 * origin.delay().toNanos() + 8 * farthest);
    }
    return Duration.ofNanos(longest);
  }

  /** Asks now, which is {@code sinceStart} after the first request that this tally counts. */
  public void request(Arrival arrival, Tally tally, long sinceStart) {
    int limit = fetchesSegments ? MAX_OBJECTS : MAX_PACKETS;
    if (++inFlight > limit) {
      throw new FailureException("over " + limit + " requests are in flight; lower the rate");
    }
    Request request = new Request(arrival, tally, sinceStart);
    if (fetchesSegments) {
      request.download();
    } else {
      request.askOnce();
    }
  }

  public int inFlight() {
    return inFlight;
  }

  /** Whether every request has been answered or given up on. */
  public boolean isIdle() {
    return inFlight == 0;
  }

  /** One request, for a packet or for an object. */
  private final class Request implements Download.Listener {
    private final Arrival arrival;
    private final Tally tally;
    private final Session session;
    private final long started;

    /** The time of the tally's first request, on the session's clock. */
    private final long epoch;

    /** The segments of a download that have been requested and have not arrived. */
    private final Map<Name, Outcomes.Request> waiting = new HashMap<>();

    /** Those of them whose latest Interest was refused. */
    private final Set<Name> refused = new HashSet<>();

    private boolean neededProducer;

    Request(Arrival arrival, Tally tally, long sinceStart) {
      this.arrival = arrival;
      this.tally = tally;
      session = sessions.apply(arrival.router());
      started = session.clock().now();
      epoch = started - sinceStart;
    }

    void askOnce() {
      Outcomes.Request packet = open(arrival.name());
      Name name = arrival.name();
      boolean canBePrefix = arrival.suffixLength() > 0;
      if (canBePrefix) {
        name = name.prefix(name.size() - arrival.suffixLength());
        outcomes.setAnswer(name, arrival.name());
      }
      session.express(
          name,
          canBePrefix,
          outcomes.nonceFor(packet, session),
          mustBeFresh || arrival.mustBeFresh(),
          lifetimeMillis,
          TimeUnit.MILLISECONDS.toNanos(lifetimeMillis) + GRACE_NANOS,
          answer -> {
            inFlight--;
            if (answer instanceof Answer.Received received && faultOf(received.data()).isEmpty()) {
              outcomes.satisfy(packet, received.data(), session.clock().now());
            } else {
              outcomes.close(packet);
              tally.nacked += answer instanceof Answer.Missed missed && missed.nacked() ? 1 : 0;
            }
          });
    }

    private Outcomes.Request open(Name name) {
      long now = session.clock().now();
      return outcomes.open(name, arrival.router(), tally, now, now - epoch);
    }

    void download() {
      tally.objects++;
      Segments names = new Segments(arrival.version(), false);
      new Download(session, names, Download.DEFAULT_WINDOW, Download.DEFAULT_TIMEOUT, this).start();
    }

    @Override
    public Optional<String> faultOf(Data data) {
      if (isRight.test(data)) {
        return Optional.empty();
      }
      tally.drops.merge(WRONG_DATA, 1L, Long::sum);
      return Optional.of(WRONG_DATA);
    }

    @Override
    public void express(Session through, Name segment, long waitNanos, Consumer<Answer> then) {
      tally.retransmissions += waiting.containsKey(segment) ? 1 : 0;
      refused.remove(segment);
      int nonce = outcomes.nonceFor(waiting.computeIfAbsent(segment, this::open), session);
      session.express(
          segment,
          false,
          nonce,
          mustBeFresh,
          Interest.DEFAULT_LIFETIME_MILLIS,
          waitNanos,
          answer -> {
            if (answer instanceof Answer.Missed missed && missed.nacked()) {
              refused.add(segment);
            }
            then.accept(answer);
          });
    }

    @Override
    public void onArrival(Data data) {
      Outcomes.Request segment = requireNonNull(waiting.remove(data.name()));
      neededProducer |= outcomes.satisfy(segment, data, session.clock().now());
    }

    @Override
    public void onDone() {
      inFlight--;
      tally.objectHits += neededProducer ? 0 : 1;
      tally.completed(started - epoch, session.clock().now() - started);
    }

    @Override
    public void onFailure(Name segment, String reason) {
      inFlight--;
      tally.nacked += refused.size();
      waiting.values().forEach(outcomes::close);
    }
  }
}
