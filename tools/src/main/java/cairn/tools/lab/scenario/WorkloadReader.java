package cairn.tools.lab.scenario;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import cairn.tools.lab.text.Decimals;
import cairn.tools.lab.trace.LoggedRequest;
import cairn.tools.lab.trace.TraceFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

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
              "a request log or CSV file, or a file with its columns. Give one of `trace`, `zipf` and `demand`")
          .key(
              "zipf",
              "independent requests by Zipf's law. Rank k is named `PREFIX/k`, under origin (k-1) mod n")
          .key(
              "demand",
              "a CSV file with `router`, `name`, `rate` (relative) and optionally `size`, in packets")
          .key(
              "consumers",
              "routers with one link, or else all",
              "where the requests of `zipf` and of logs arise: a list, or `all`")
          .key("fetch", "`packet`", "`segments` makes each request the download of an object")
          .key("object-size", "for `segments`, where the workload gives no size, such as `800kB`")
          .key("warmup", "0", "requests left out of the results; the network drains after them")
          .key("requests", "100000, or the rest of a trace", "requests measured")
          .key(
              "rate", "a trace's times, or 100", "Poisson arrivals a second over the whole network")
          .key("pace", "`sequential`: a request starts when all packets of the last have arrived")
          .key("payload", "1024", "bytes of content in a packet, up to 8192")
          .key("seed", "1", "for the workload and the strategies");

  private static final Keys ZIPF =
      Keys.ofScenario("workload.zipf")
          .key("objects", Keys.NEEDED, "how many there are")
          .key("alpha", Keys.NEEDED, "the skew")
          .key(
              "drift",
              "0",
              "with 0.001, once in 1,000 requests the last object takes the first rank");

  private enum PaceWord {
    SEQUENTIAL
  }

  private enum FetchWord {
    PACKET,
    SEGMENTS
  }

  private WorkloadReader() {}

  /** Tells {@code notes} what was assumed or skipped. */
  static Workload read(YamlNode node, Network network, Consumer<String> notes) {
    YamlSection section = sectionOf(node);
    if (Stream.of("trace", "zipf", "demand").filter(key -> section.get(key).isPresent()).count()
        != 1) {
      throw node.error("give exactly one of 'trace', 'zipf' and 'demand'");
    }
    Workload.Content content = content(section, fetchesSegments(node));
    long warmup = count(section, "warmup", 0).orElse(0L);
    Optional<Long> requests = count(section, "requests", 1);
    long seed = section.get("seed").map(WorkloadReader::seed).orElse(1L);
    Workload.Pace pace = pace(section, notes);
    RequestCheck check = new RequestCheck(network, content.payload());
    if (section.get("trace").isEmpty()) {
      RequestSource source =
          section.get("zipf").isPresent()
              ? zipf(section, check, notes)
              : matrix(section, check, notes);
      noteSizes(section, source, content, notes);
      return new Workload(source, pace, warmup, requests.orElse(DEFAULT_REQUESTS), content, seed);
    }
    TraceFile file = TraceFile.read(section.require("trace"));
    TraceSource trace = trace(section, file, check, notes);
    long rows =
        trace.validate(pace.followsTrace() && !pace.isSequential(), about(file.path(), notes));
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

  private static YamlSection sectionOf(YamlNode node) {
    return node.section(KEYS);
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
    Optional<YamlNode> size = section.get("object-size");
    if (size.isPresent() && !isSegmented) {
      throw size.get().error("it applies only to objects; add 'fetch: segments', or remove it");
    }
    return new Workload.Content(
        payload,
        isSegmented,
        size.map(node -> node.as(text -> Values.byteSize(text, 0, LoggedRequest.MAX_BYTES)))
            .orElse((long) payload));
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
    if (TraceSource.namesRouters(file, check)) {
      refuseConsumers(section);
      return new TraceSource(file, check, List.of());
    }
    return new TraceSource(file, check, consumers(section, "trace", check, notes));
  }

  private static void refuseConsumers(YamlSection section) {
    if (section.get("consumers").isPresent()) {
      throw section
          .require("consumers")
          .error("it applies only to zipf and logs, as this file names its own routers; remove it");
    }
  }

  private static List<Integer> consumers(
      YamlSection section, String sourceKey, RequestCheck check, Consumer<String> notes) {
    YamlNode place = section.get("consumers").orElse(section.require(sourceKey));
    return ConsumerRouters.read(section.items("consumers"), place, check, notes);
  }

  static long seed(YamlNode node) {
    return node.as(text -> Values.integer(text, Long.MIN_VALUE, Long.MAX_VALUE));
  }

  static double rate(YamlNode node) {
    return node.number(MIN_RATE, MAX_RATE);
  }

  static double alpha(YamlNode node) {
    return node.number(0, ZipfSource.MAX_ALPHA);
  }

  private static Optional<Long> count(YamlSection section, String key, long min) {
    return section.get(key).map(node -> node.as(text -> Values.integer(text, min, MAX_REQUESTS)));
  }

  private static Workload.Pace pace(YamlSection section, Consumer<String> notes) {
    Optional<Double> rate = section.get("rate").map(WorkloadReader::rate);
    section
        .get("rate")
        .filter(node -> !node.text().contains(","))
        .ifPresent(node -> noteThousands(node, notes));
    boolean sequential = section.get("pace").map(node -> node.choice(PaceWord.class)).isPresent();
    if (sequential && rate.isPresent()) {
      throw section.require("pace").error("give either 'rate' or 'pace', not both");
    }
    return new Workload.Pace(rate.orElse(DEFAULT_RATE), rate.isEmpty(), sequential);
  }

  /** Where the decimal mark is a comma, people write five thousand as {@code 5.000}. */
  private static void noteThousands(YamlNode rate, Consumer<String> notes) {
    Decimals decimals = new Decimals(true);
    rate.check(() -> decimals.read(rate.text(), MIN_RATE, MAX_RATE));
    decimals.note(notes);
  }

  private static RequestSource zipf(
      YamlSection workload, RequestCheck check, Consumer<String> notes) {
    YamlSection zipf = workload.require("zipf").section(ZIPF);
    return new ZipfSource(
        zipf.require("objects").integer(1, ZipfSource.MAX_OBJECTS),
        alpha(zipf.require("alpha")),
        zipf.get("drift").map(n -> n.number(0, 1)).orElse(0.0),
        consumers(workload, "zipf", check, notes),
        check.network().prefixes());
  }
}
