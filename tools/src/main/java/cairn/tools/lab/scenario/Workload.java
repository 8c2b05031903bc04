package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What consumers ask for, and when. It is immutable, and gives the same requests each time it is
 * opened.
 */
public final class Workload {
  /** The FreshnessPeriod where the scenario gives none. */
  public static final Duration LONG_FRESHNESS = Duration.ofDays(365);

  /**
   * How requests are spaced: by their source's own times, as Poisson arrivals at a rate, or one
   * after another.
   */
  record Pace(double rate, boolean followsSource, boolean isSequential) {}

  /**
   * What a request fetches: one packet, or an object in segments of the payload.
   *
   * @param freshness the FreshnessPeriod, or null if content stays fresh
   * @param update the mean time between changes of an object, or null if none changes
   */
  record Content(
      int payload,
      boolean isSegmented,
      ObjectSizes sizes,
      @Nullable Duration freshness,
      @Nullable Duration update) {}

  private final RequestSource source;
  private final Pace pace;
  private final long warmup;
  private final long requests;
  private final Content content;
  private final long seed;
  private final ContentSizes contentSizes;

  Workload(
      RequestSource source, Pace pace, long warmup, long requests, Content content, long seed) {
    this.source = source;
    this.pace = pace;
    this.warmup = warmup;
    this.requests = requests;
    this.content = content;
    this.seed = seed;
    contentSizes = new ContentSizes(this, source, content.sizes);
  }

  /** Returns a Zipf workload that arises at the network's first router, with no warm-up. */
  public static Workload ofZipf(
      Network network, int objects, double alpha, double rate, long requests, long seed) {
    return new Workload(
        new ZipfSource(
            new ZipfRanks(objects, alpha, 0), 0, new Audience(List.of(0), network.prefixes())),
        new Pace(rate, false, false),
        0,
        requests,
        new Content(0, false, ObjectSizes.fixed(0), null, null),
        seed);
  }

  /** Returns a workload that repeats recorded requests at their times, the warm-up's first. */
  public static Workload ofRecorded(
      List<Arrival> arrivals, int warmup, RecordedContent content, List<RecordedCommand> commands) {
    return new Workload(
        new RecordedSource(arrivals, content, commands),
        new Pace(1, true, false),
        warmup,
        arrivals.size() - warmup,
        new Content(content.meanBytes(), false, ObjectSizes.fixed(0), null, null),
        1);
  }

  /** The size and freshness of each packet, if the workload was recorded by routers. */
  public Optional<RecordedContent> recordedContent() {
    return source instanceof RecordedSource recorded
        ? Optional.of(recorded.content())
        : Optional.empty();
  }

  /** The operator's commands that routers recorded among the requests, in order. */
  public List<RecordedCommand> recordedCommands() {
    return source instanceof RecordedSource recorded ? recorded.commands() : List.of();
  }

  /** The requests left out of the results. */
  public long warmup() {
    return warmup;
  }

  /** The requests that are measured. */
  public long requests() {
    return requests;
  }

  /** The bytes of content in each Data. */
  public int payload() {
    return content.payload;
  }

  /** Whether each request is for a whole object, to be fetched in segments of the payload. */
  public boolean fetchesSegments() {
    return content.isSegmented;
  }

  /** The Data's FreshnessPeriod, if the scenario gives one. Consumers then set MustBeFresh. */
  public Optional<Duration> freshness() {
    return Optional.ofNullable(content.freshness);
  }

  /** When the objects' content changes, if it does. */
  public Optional<Updates> updates() {
    return Optional.ofNullable(content.update).map(mean -> new Updates(mean.toNanos(), seed));
  }

  /** The packets that answer a request for that many bytes. */
  public int packetsOf(long bytes) {
    return fetchesSegments() ? Ints.saturatedCast(1 + Math.max(0, bytes - 1) / payload()) : 1;
  }

  ContentSizes contentSizes() {
    return contentSizes;
  }

  public long seed() {
    return seed;
  }

  /**
   * Whether each request waits until all packets of the previous one have arrived, whatever its own
   * time.
   */
  public boolean isSequential() {
    return pace.isSequential;
  }

  /** Whether requests come at the times that a trace gives, where it gives any. */
  public boolean followsTrace() {
    return pace.followsSource
        && (source instanceof TraceSource || source instanceof RecordedSource);
  }

  /** Whether a trace gives its objects sizes, although each request is for one packet. */
  boolean dropsSizes() {
    return !fetchesSegments() && source instanceof TraceSource trace && trace.hasSizes();
  }

  public Arrivals open() {
    return new Arrivals(source, pace, content, warmup + requests, seed);
  }

  /**
   * Returns the exact demand. If it changes over time, this is the demand of the measured requests.
   */
  public List<WorkloadDemand> demand() {
    return source
        .stationaryDemand()
        .map(rows -> fetchesSegments() ? rows.stream().map(this::inSegments).toList() : rows)
        .orElseGet(this::countDemand);
  }

  /**
   * Returns the demand in compact form if it is the same at every consumer, as under Zipf's law
   * with no drift.
   */
  public Optional<CommonDemand> commonDemand() {
    return source instanceof ZipfSource zipf && !fetchesSegments()
        ? zipf.commonDemand()
        : Optional.empty();
  }

  private List<WorkloadDemand> countDemand() {
    Map<Arrival, Long> counts = new LinkedHashMap<>();
    try (Arrivals arrivals = open()) {
      for (long i = 0; arrivals.hasNext(); i++) {
        Arrival arrival = arrivals.next();
        if (i >= warmup) {
          counts.merge(
              new Arrival(0, arrival.router(), arrival.name(), arrival.bytes()), 1L, Long::sum);
          RequestSource.checkDemandSize(counts.size());
        }
      }
    }
    return counts.entrySet().stream()
        .map(count -> demandOf(count.getKey(), count.getValue() / (double) requests))
        .toList();
  }

  private WorkloadDemand inSegments(WorkloadDemand row) {
    boolean isSized = row.size() > 1 || !source.lacksSizes();
    long bytes = isSized ? (long) row.size() * payload() : content.sizes.bytesOf(row.name(), seed);
    return demandOf(new Arrival(0, row.router(), row.name(), bytes), row.rate());
  }

  private WorkloadDemand demandOf(Arrival request, double rate) {
    if (!fetchesSegments()) {
      return new WorkloadDemand(request.router(), request.name(), rate, 1);
    }
    int segments = packetsOf(request.bytes());
    // A demand for one packet goes by that packet's name.
    Name name = segments == 1 ? request.version().appendNumber(Tlv.SEGMENT, 0) : request.version();
    return new WorkloadDemand(request.router(), name, rate, segments);
  }

  Workload withSeed(long value) {
    return value == seed ? this : new Workload(source, pace, warmup, requests, content, value);
  }
}
