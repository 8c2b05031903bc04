package cairn.tools.lab.scenario;

import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/**
 * Independent requests for a fixed catalogue, from consumers that are chosen uniformly. Once in
 * 1/drift requests, the last object takes the first rank and all others move down by one.
 */
record ZipfSource(ZipfRanks ranks, double drift, Audience audience) implements RequestSource {
  private static final Keys KEYS =
      Keys.ofScenario("workload.zipf")
          .key("objects", Keys.NEEDED, "the size of the catalogue")
          .key("alpha", Keys.NEEDED, "the skew")
          .key(
              "plateau",
              "0",
              "q of the Zipf-Mandelbrot law, under which rank k has the weight (k + q)^-alpha")
          .key(
              "drift",
              "0",
              "how often the least popular object becomes the most popular; 0.001 means once in 1,000 requests");

  static ZipfSource read(YamlNode node, Audience audience) {
    YamlSection keys = node.section(KEYS);
    return new ZipfSource(
        new ZipfRanks(
            keys.require("objects").integer(1, ZipfRanks.MAX_COUNT),
            keys.require("alpha").number(0, ZipfRanks.MAX_ALPHA),
            keys.get("plateau").map(n -> n.number(0, ZipfRanks.MAX_COUNT)).orElse(0.0)),
        keys.get("drift").map(n -> n.number(0, 1)).orElse(0.0),
        audience);
  }

  @Override
  public Cursor open(SplittableRandom random) {
    IntSupplier draws = ranks.open(random);
    return new Cursor() {
      private long fetches;

      @Override
      public Fetch next() {
        int rank = draws.getAsInt();
        int object = 1 + Math.floorMod(rank - 1 - (long) (fetches++ * drift), ranks.count());
        return new Fetch(
            UNTIMED, audience.anyConsumer(random), audience.nameOf(object), 1, UNSIZED);
      }
    };
  }

  @Override
  public Optional<List<WorkloadDemand>> stationaryDemand() {
    return commonDemand().map(CommonDemand::expand);
  }

  Optional<CommonDemand> commonDemand() {
    if (drift > 0) {
      return Optional.empty();
    }
    RequestSource.checkDemandSize(ranks.count());
    List<Integer> consumers = audience.consumers();
    double total =
        consumers.size() * IntStream.rangeClosed(1, ranks.count()).mapToDouble(ranks::weight).sum();
    return Optional.of(
        new CommonDemand(
            consumers,
            IntStream.rangeClosed(1, ranks.count())
                .mapToObj(
                    rank ->
                        new WorkloadDemand(
                            consumers.get(0), audience.nameOf(rank), ranks.weight(rank) / total, 1))
                .toList()));
  }
}
