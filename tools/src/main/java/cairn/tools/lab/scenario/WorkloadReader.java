package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.text.Decimals;
import cairn.tools.lab.trace.TraceFile;
import com.google.common.collect.ImmutableList;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads a scenario's {@code workload}, and checks every request of it. */
final class WorkloadReader {
  private static final long MAX_REQUESTS = 1_000_000_000_000L;
  private static final long DEFAULT_REQUESTS = 100_000;
  private static final double DEFAULT_RATE = 100;
  private static final double MIN_RATE = 0.001;
  private static final double MAX_RATE = 1e7;
  private static final int MAX_PAYLOAD = 8192;
  private static final Keys KEYS =
      Keys.ofScenario("workload")
          .key(
              "trace",
              "a request log or CSV file, or a file with its columns. Give one of `trace`, `zipf`, `shot-noise`, `live`, `mix` and `demand`")
          .key(
              "zipf",
              "independent requests by Zipf's law. Rank k is named `PREFIX/k`, under origin (k-1) mod n")
          .key("shot-noise", "objects that appear, are popular for a while, and are forgotten")
          .key("live", "live video, whose viewers request each new chunk of their channel")
          .key("mix", "a list of generators, which run side by side or one after another")
          .key(
              "demand",
              "a CSV file with `router`, `name`, `rate` (relative) and optionally `size`, in packets")
          .key(
              "consumers",
              "routers with one link, or else all",
              "where the requests of generators and logs arise: a list, or `all`")
          .key("fetch", "`packet`", "`segments` makes each request the download of an object")
          .key(
              "object-size",
              "for `segments`, where the workload gives no size, such as `800kB`, or a distribution")
          .key(
              "freshness",
              "a year",
              "the Data's FreshnessPeriod. If it is given, consumers set MustBeFresh")
          .key("update", "never", "the mean time between changes of an object's content")
          .key(
              "warmup",
              "0",
              "the first requests, which fill the caches and are not measured; measuring starts once they have all ended")
          .key("requests", "100000, or the rest of a trace", "requests measured")
          .key("rate", "a trace's times, or 100", "requests a second over the whole network")
          .key(
              "pace",
              "`sequential`: each request waits until all packets of the one before it have arrived")
          .key("payload", "1024", "bytes of content in a packet, up to 8192")
          .key("seed", "1", "for the workload, random origins and the strategies");

  private static final ImmutableList<String> SOURCES =
      ImmutableList.of("trace", "zipf", "shot-noise", "live", "mix", "demand");

  private enum PaceWord {
    SEQUENTIAL
  }

  private enum FetchWord {
    PACKET,
    SEGMENTS
  }

  private WorkloadReader() {}

  /** Reads the workload, and tells {@code notes} what it assumed or skipped. */
  static Workload read(YamlNode node, Network network, Consumer<String> notes) {
    YamlSection section = sectionOf(node);
    String sourceKey = oneOf(SOURCES, section, node);
    Workload.Content content = content(section, fetchesSegments(node));
    long warmup = count(section, "warmup", 0).orElse(0L);
    Optional<Long> requests = count(section, "requests", 1);
    long seed = seedOf(node);
    Workload.Pace pace = pace(section, sourceKey, notes);
    RequestCheck check = new RequestCheck(network, content.payload());
    if (section.get("trace").isEmpty()) {
      RequestSource source =
          sourceKey.equals("demand")
              ? matrix(section, check, notes)
              : new GeneratorReader(section, pace.rate(), check, notes)
                  .read(sourceKey, content.isSegmented());
      noteSizes(section, source, content, notes);
      return new Workload(source, pace, warmup, requests.orElse(DEFAULT_REQUESTS), content, seed);
    }
    TraceFile file = TraceFile.read(section.require("trace"));
    TraceSource trace = trace(section, file, check, notes);
    long rows =
        trace.validate(pace.followsSource() && !pace.isSequential(), about(file.path(), notes));
    noteSizes(section, trace, content, notes);
    if (warmup + requests.orElse(1L) > rows) {
      throw section
          .get("requests")
          .or(() -> section.get("warmup"))
          .orElse(section.require("trace"))
          .error(
              "the trace has "
                  + rows
                  + " requests, too few to measure "
                  + requests.map(String::valueOf).orElse("any")
                  + " after a warm-up of "
                  + warmup
                  + "; ask for fewer, or use a longer trace");
    }
    return new Workload(trace, pace, warmup, requests.orElse(rows - warmup), content, seed);
  }

  /** Returns the only one of these keys that the section has. */
  static String oneOf(List<String> keys, YamlSection section, YamlNode place) {
    List<String> given = keys.stream().filter(key -> section.get(key).isPresent()).toList();
    if (given.size() != 1) {
      throw place.error("give exactly one of '" + String.join("', '", keys) + "'");
    }
    return given.get(0);
  }

  private static YamlSection sectionOf(YamlNode node) {
    return node.section(KEYS);
  }

  /**
   * Sizes count only where objects are fetched in segments. If a store is limited in bytes, leaving
   * them out would give wrong hit ratios, so the scenario must then say which it means.
   */
  static void checkDroppedSizes(
      YamlNode node, Workload workload, boolean limitsBytes, Consumer<String> notes) {
    if (!workload.dropsSizes() || sectionOf(node).get("fetch").isPresent()) {
      return;
    }
    String choice =
        "'fetch: segments' gives each object its size, and 'fetch: packet' makes each one packet";
    if (limitsBytes) {
      throw node.error(
          "the trace has sizes and the stores are limited in bytes; add one: " + choice);
    }
    notes.accept("the trace's sizes are not used; " + choice);
  }

  static boolean fetchesSegments(YamlNode node) {
    return sectionOf(node)
        .get("fetch")
        .filter(word -> word.choice(FetchWord.class) == FetchWord.SEGMENTS)
        .isPresent();
  }

  private static Workload.Content content(YamlSection section, boolean isSegmented) {
    int payload =
        section
            .get("payload")
            .map(n -> n.as(text -> (int) Values.byteSize(text, isSegmented ? 1 : 0, MAX_PAYLOAD)))
            .orElse(1024);
    return new Workload.Content(
        payload,
        isSegmented,
        objectSizes(section, isSegmented).orElse(ObjectSizes.fixed(payload)),
        section.get("freshness").map(WorkloadReader::freshness).orElse(null),
        section.get("update").map(WorkloadReader::positiveTime).orElse(null));
  }

  static Optional<ObjectSizes> objectSizes(YamlSection section, boolean isSegmented) {
    Optional<YamlNode> size = section.get("object-size");
    if (size.isPresent() && !isSegmented) {
      throw size.get().error("it applies only to objects; add 'fetch: segments', or remove it");
    }
    return size.map(ObjectSizes::read);
  }

  private static Duration freshness(YamlNode node) {
    if (node.duration().toNanos() % 1_000_000 != 0) {
      throw node.error("a FreshnessPeriod is a whole number of milliseconds; round it");
    }
    return node.duration();
  }

  static Duration positiveTime(YamlNode node) {
    if (node.duration().toMillis() < 1) {
      throw node.error("it must be at least 1ms");
    }
    return node.duration();
  }

  private static void noteSizes(
      YamlSection section, RequestSource source, Workload.Content content, Consumer<String> notes) {
    if (content.isSegmented() && section.get("object-size").isEmpty() && source.lacksSizes()) {
      notes.accept("objects of unknown size are one segment; 'object-size' sets their size");
    }
  }

  private static Consumer<String> about(Path file, Consumer<String> notes) {
    return note -> notes.accept(Words.printable(file.getFileName() + ": " + note));
  }

  private static RequestSource matrix(
      YamlSection section, RequestCheck check, Consumer<String> notes) {
    refuseConsumers(section);
    Path file = section.require("demand").existingFile();
    return MatrixSource.read(file, check, about(file, notes));
  }

  private static TraceSource trace(
      YamlSection section, TraceFile file, RequestCheck check, Consumer<String> notes) {
    if (file.namesRouters()) {
      refuseConsumers(section);
      return new TraceSource(file, check, List.of());
    }
    return new TraceSource(file, check, consumers(section, "trace", check, notes));
  }

  private static void refuseConsumers(YamlSection section) {
    if (section.get("consumers").isPresent()) {
      throw section
          .require("consumers")
          .error(
              "it applies only to generators and logs, as this file names its own routers; remove it");
    }
  }

  private static List<Integer> consumers(
      YamlSection section, String sourceKey, RequestCheck check, Consumer<String> notes) {
    YamlNode place = section.get("consumers").orElse(section.require(sourceKey));
    return ConsumerRouters.read(section.items("consumers"), place, check, notes);
  }

  static long seedOf(YamlNode workload) {
    return sectionOf(workload).get("seed").map(WorkloadReader::seed).orElse(1L);
  }

  static long seed(YamlNode node) {
    return node.as(text -> Values.integer(text, Long.MIN_VALUE, Long.MAX_VALUE));
  }

  static double rate(YamlNode node) {
    return node.number(MIN_RATE, MAX_RATE);
  }

  private static Optional<Long> count(YamlSection section, String key, long min) {
    return section.get(key).map(node -> node.as(text -> Values.integer(text, min, MAX_REQUESTS)));
  }

  private static Workload.Pace pace(YamlSection section, String sourceKey, Consumer<String> notes) {
    Optional<Double> rate = section.get("rate").map(WorkloadReader::rate);
    section
        .get("rate")
        .filter(node -> !node.text().contains(","))
        .ifPresent(node -> noteThousands(node, notes));
    boolean sequential = section.get("pace").map(node -> node.choice(PaceWord.class)).isPresent();
    if (sequential && rate.isPresent()) {
      throw section.require("pace").error("give either 'rate' or 'pace', not both");
    }
    return new Workload.Pace(
        rate.orElse(DEFAULT_RATE), rate.isEmpty() || !sourceKey.equals("trace"), sequential);
  }

  /** Where the decimal mark is a comma, people write five thousand as {@code 5.000}. */
  private static void noteThousands(YamlNode rate, Consumer<String> notes) {
    Decimals decimals = new Decimals(true);
    rate.check(() -> decimals.read(rate.text(), MIN_RATE, MAX_RATE));
    decimals.note(notes);
  }
}
