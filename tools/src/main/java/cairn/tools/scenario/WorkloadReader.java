package cairn.tools.scenario;

import cairn.forwarder.input.Values;
import cairn.forwarder.input.Words;
import cairn.forwarder.input.YamlNode;
import cairn.forwarder.input.YamlSection;
import cairn.forwarder.network.Network;
import cairn.tools.topology.TopologyReader;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a scenario's {@code workload}, and checks every request of it. */
final class WorkloadReader {
  private static final long MAX_REQUESTS = 1_000_000_000_000L;
  private static final long DEFAULT_REQUESTS = 100_000;
  private static final double DEFAULT_RATE = 100;
  private static final int MAX_PAYLOAD = 8192;

  private enum PaceWord {
    SEQUENTIAL
  }

  private WorkloadReader() {}

  static Workload read(YamlNode node, Network network) {
    YamlSection section =
        node.section(
            "trace",
            "zipf",
            "demand",
            "consumers",
            "warmup",
            "requests",
            "rate",
            "pace",
            "payload",
            "seed");
    if (Stream.of("trace", "zipf", "demand").filter(key -> section.get(key).isPresent()).count()
        != 1) {
      throw node.error("give exactly one of 'trace', 'zipf' and 'demand'");
    }
    if (section.get("zipf").isEmpty() && section.get("consumers").isPresent()) {
      throw section
          .require("consumers")
          .error("it applies only to zipf, as the file names its own routers; remove it");
    }
    int payload =
        section
            .get("payload")
            .map(n -> n.as(text -> (int) Values.byteSize(text, 0, MAX_PAYLOAD)))
            .orElse(1024);
    long warmup = count(section, "warmup", 0).orElse(0L);
    Optional<Long> requests = count(section, "requests", 1);
    long seed = section.get("seed").map(WorkloadReader::seed).orElse(1L);
    Workload.Pace pace = pace(section);
    RequestCheck check = new RequestCheck(network, payload);
    if (section.get("trace").isEmpty()) {
      Source source =
          section.get("zipf").isPresent()
              ? zipf(section, check)
              : MatrixSource.read(section.require("demand").existingFile(), check);
      return new Workload(source, pace, warmup, requests.orElse(DEFAULT_REQUESTS), payload, seed);
    }
    TraceSource trace = new TraceSource(section.require("trace").existingFile(), check);
    long rows = trace.validate();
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
    return new Workload(trace, pace, warmup, requests.orElse(rows - warmup), payload, seed);
  }

  static long seed(YamlNode node) {
    return node.as(text -> Values.integer(text, Long.MIN_VALUE, Long.MAX_VALUE));
  }

  static double rate(YamlNode node) {
    return node.number(0.001, 1e7);
  }

  static double alpha(YamlNode node) {
    return node.number(0, ZipfSource.MAX_ALPHA);
  }

  private static Optional<Long> count(YamlSection section, String key, long min) {
    return section.get(key).map(node -> node.as(text -> Values.integer(text, min, MAX_REQUESTS)));
  }

  private static Workload.Pace pace(YamlSection section) {
    Optional<Double> rate = section.get("rate").map(WorkloadReader::rate);
    boolean sequential = section.get("pace").map(node -> node.choice(PaceWord.class)).isPresent();
    if (sequential && rate.isPresent()) {
      throw section.require("pace").error("give either 'rate' or 'pace', not both");
    }
    return new Workload.Pace(rate.orElse(DEFAULT_RATE), rate.isEmpty(), sequential);
  }

  private static Source zipf(YamlSection workload, RequestCheck check) {
    YamlNode node = workload.require("zipf");
    YamlSection zipf = node.section("objects", "alpha", "drift");
    Network network = check.network();
    Set<Integer> consumers = new LinkedHashSet<>();
    for (YamlNode item : workload.items("consumers")) {
      if (!consumers.add(item.as(name -> TopologyReader.routerOf(network, name)))) {
        throw item.error(Words.quote(item.text()) + " is listed twice; keep one");
      }
    }
    if (consumers.isEmpty()) {
      IntStream.range(0, network.size())
          .filter(router -> network.linksAt(router).length == 1)
          .forEach(consumers::add);
    }
    if (consumers.isEmpty()) {
      throw node.error(
          "no router has exactly one link, so there are no default consumers; list them under 'consumers'");
    }
    workload
        .get("consumers")
        .orElse(node)
        .check(
            () ->
                consumers.forEach(
                    router ->
                        network
                            .origins()
                            .forEach(
                                origin ->
                                    check.check(
                                        router,
                                        check.target(origin.prefix().toString()).origin()))));
    return new ZipfSource(
        zipf.require("objects").integer(1, ZipfSource.MAX_OBJECTS),
        alpha(zipf.require("alpha")),
        zipf.get("drift").map(n -> n.number(0, 1)).orElse(0.0),
        List.copyOf(consumers),
        network.origins());
  }
}
