package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;

/**
 * Live video. Each channel publishes one chunk per interval, and each viewer requests one per
 * interval, a fixed time behind the live edge. So a chunk is in demand for a few seconds, and never
 * again. When a viewer leaves, a new one takes its place.
 *
 * @param interval in nanoseconds, as are the other times
 * @param lag the most that a viewer is behind the live edge
 * @param session the mean time that a viewer stays
 */
record LiveSource(
    int viewers, ZipfRanks channels, long interval, long lag, long session, Audience audience)
    implements RequestSource {
  private static final int MAX_VIEWERS = 1_000_000;
  private static final Keys KEYS =
      Keys.ofScenario("workload.live")
          .key("channels", "10", "how many there are")
          .key("alpha", "1", "the skew of the channels' popularity, by Zipf's law")
          .key(
              "interval",
              "`2s`",
              "the playing time of a chunk. The number of viewers is `rate` times this")
          .key("lag", "`10s`", "viewers are behind the live edge by up to this, uniformly")
          .key("session", "`5min`", "the mean time that a viewer stays");

  static LiveSource read(YamlNode node, double rate, Audience audience) {
    YamlSection keys = node.section(KEYS);
    long interval =
        keys.get("interval")
            .map(WorkloadReader::positiveTime)
            .orElse(Duration.ofSeconds(2))
            .toNanos();
    long viewers = Math.round(rate * interval / 1e9);
    if (viewers < 1 || viewers > MAX_VIEWERS) {
      throw node.error(
          "'rate' times 'interval' gives "
              + viewers
              + " viewers; change one of them to get from 1 to "
              + MAX_VIEWERS);
    }
    return new LiveSource(
        (int) viewers,
        new ZipfRanks(
            keys.get("channels").map(n -> n.integer(1, ZipfRanks.MAX_COUNT)).orElse(10),
            keys.get("alpha").map(n -> n.number(0, ZipfRanks.MAX_ALPHA)).orElse(1.0),
            0),
        interval,
        keys.get("lag").map(YamlNode::duration).orElse(Duration.ofSeconds(10)).toNanos(),
        keys.get("session")
            .map(WorkloadReader::positiveTime)
            .orElse(Duration.ofMinutes(5))
            .toNanos(),
        audience);
  }

  /** A viewer's next request, which is for that chunk of the channel. */
  private record Viewer(long nanos, int router, Name channel, long chunk) {}

  @Override
  public Cursor open(SplittableRandom random) {
    IntSupplier popular = channels.open(random);
    PriorityQueue<Viewer> due = new PriorityQueue<>(Comparator.comparingLong(Viewer::nanos));
    for (int i = 0; i < viewers; i++) {
      due.add(join(random.nextLong(interval), popular.getAsInt(), random));
    }
    return () -> {
      Viewer viewer = due.remove();
      long next = viewer.nanos + interval;
      due.add(
          random.nextLong(session) < interval
              ? join(next, popular.getAsInt(), random)
              : new Viewer(next, viewer.router, viewer.channel, viewer.chunk + 1));
      Name name = viewer.channel.append(Long.toString(viewer.chunk));
      return new Fetch(viewer.nanos, viewer.router, name, 1, UNSIZED);
    };
  }

  /** The channels began {@code lag} before the workload, so that no chunk's number is negative. */
  private Viewer join(long nanos, int channel, SplittableRandom random) {
    long playing = nanos + random.nextLong(lag + 1);
    return new Viewer(
        nanos, audience.anyConsumer(random), audience.nameOf(channel), playing / interval);
  }
}
