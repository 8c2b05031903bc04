package cairn.forwarder.daemon.status;

import cairn.forwarder.util.accounting.Counter;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an {@link Inspector} finds. These records, in snake case, are the JSON that ctl prints. */
public final class Reports {
  private Reports() {}

  /**
   * The router as a whole.
   *
   * @param router its name in its domain; empty outside one
   * @param prefixes how many prefixes its domain knows of
   * @param counters keyed by {@link #keyOf}, as {@code drops} and {@code limits} are
   */
  public record Status(
      String version,
      String router,
      long uptimeSeconds,
      int faces,
      int routes,
      int prefixes,
      int pending,
      Store store,
      Memory memory,
      Map<String, Long> counters,
      Map<String, Long> drops,
      Map<String, Long> limits,
      List<Strategy> strategies,
      List<Neighbour> neighbours) {
    public long count(Counter counter) {
      return (counter.isDrop() ? drops : counters).getOrDefault(keyOf(counter), 0L);
    }
  }

  /**
   * How full the Content Store is.
   *
   * @param packets counts both memory and disk, as {@code bytes} does
   * @param capacity limits only memory, as {@code maxBytes} does. Both are lower than configured if
   *     the host has too little memory
   */
  public record Store(
      int packets,
      int capacity,
      long bytes,
      long maxBytes,
      String eviction,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Disk disk) {}

  /**
   * The store's second tier.
   *
   * @param state loading, ready, failing or failed
   * @param bytes the size of its files, which stays within {@code size}
   * @param indexBytes the memory that its index takes
   * @param packetsInMemory how many packets are in memory; most of them are on the disk too
   */
  public record Disk(
      String path,
      String state,
      int packets,
      long bytes,
      long size,
      long indexBytes,
      int packetsInMemory) {}

  /** The memory that the process uses. */
  public record Memory(long heapBytes, long directBytes) {}

  /**
   * The caching strategy of one prefix, with its counts since it was put in place.
   *
   * @param strategy with its parameters, as a config would have it
   */
  public record Strategy(
      String prefix,
      String name,
      String strategy,
      long hits,
      long misses,
      long stores,
      long evictions,
      long errors,
      Map<String, Long> counters) {}

  /**
   * A router that packet marks are exchanged with, and the content and control traffic sent to it.
   *
   * @param name empty outside a domain
   * @param state up, foreign or down; unknown outside a domain, where there are no hellos
   * @param strategy what it runs; empty if it has not said
   * @param delayMs the one-way delay of the link, as configured or measured; null outside a domain
   */
  public record Neighbour(
      String name,
      long face,
      String uri,
      String state,
      String problem,
      String strategy,
      boolean runsAnotherStrategy,
      @Nullable Double delayMs,
      long contentInterests,
      long contentData,
      long contentDataBytes,
      long controlBytes,
      long contentInterestBytes,
      long outBytes,
      long outFrames,
      long retransmissions,
      long losses,
      long queueDrops) {}

  /**
   * One face.
   *
   * @param mtu zero for a stream
   */
  public record Face(
      long id,
      String remote,
      String local,
      String scope,
      String persistency,
      boolean up,
      boolean neighbour,
      int mtu,
      long inInterests,
      long inData,
      long inNacks,
      long inBytes,
      long inInvalid,
      long outInterests,
      long outData,
      long outNacks,
      long outBytes,
      boolean reliability,
      long retransmissions,
      long losses,
      long queueDrops,
      long congestionMarks) {}

  /** One route of the RIB. */
  public record Route(
      String prefix,
      long face,
      String via,
      long cost,
      String origin,
      boolean childInherit,
      boolean capture,
      @Nullable Long expiresInMs) {}

  /**
   * One origin of a prefix of the domain.
   *
   * @param state nearest, standby, vacant or unreachable
   * @param delayMs one way from the origin to its producer, as given or measured
   * @param pinned whether the network file lists it
   */
  public record Prefix(
      String prefix, String router, String state, long cost, double delayMs, boolean pinned) {}

  /**
   * One stored packet.
   *
   * @param kept whether a strategy shields it from eviction
   */
  public record Entry(String name, int bytes, boolean fresh, boolean kept) {}

  /** What a strategy has noted about a name that it places; no packet carries it. */
  public record PlacementMark(String name, String mark, boolean stored) {}

  /** A name and its recent requests. */
  public record Popular(String name, long requests) {}

  /**
   * One caching decision.
   *
   * @param timeMs milliseconds since 1970
   */
  public record Decision(long timeMs, String kind, String name, String strategy, String detail) {}

  /**
   * The decisions of a trace since it was last read.
   *
   * @param skipped how many decisions came too fast to be kept
   */
  public record Trace(List<Decision> decisions, long skipped) {}

  /** The key of a counter or a limit. */
  public static String keyOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
