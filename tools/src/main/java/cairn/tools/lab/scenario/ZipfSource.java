package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;

/**
 * Independent requests by Zipf's law, from consumers that are chosen uniformly. Rank k is requested
 * in proportion to k to the power of minus alpha. Once in 1/drift requests, the last object takes
 * the first rank and all others move down by one.
 */
record ZipfSource(
    int objects, double alpha, double drift, List<Integer> consumers, List<Name> prefixes)
    implements RequestSource {
  static final int MAX_OBJECTS = 1_000_000_000;
  static final double MAX_ALPHA = 10;

  ZipfSource withAlpha(double value) {
    return new ZipfSource(objects, value, drift, consumers, prefixes);
  }

  @Override
  public Cursor open(SplittableRandom random) {
    ZipfDistribution ranks =
        alpha == 0 ? null : new ZipfDistribution(new Well19937c(random.nextLong()), objects, alpha);
    return new Cursor() {
      private long fetches;

      @Override
      public Fetch next() {
        int rank = ranks == null ? 1 + random.nextInt(objects) : ranks.sample();
        int object = 1 + Math.floorMod(rank - 1 - (long) (fetches++ * drift), objects);
        return new Fetch(
            UNTIMED, consumers.get(random.nextInt(consumers.size())), nameOf(object), 1, UNSIZED);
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
    RequestSource.checkDemandSize(objects);
    double total =
        consumers.size()
            * IntStream.rangeClosed(1, objects).mapToDouble(rank -> Math.pow(rank, -alpha)).sum();
    return Optional.of(
        new CommonDemand(
            consumers,
            IntStream.rangeClosed(1, objects)
                .mapToObj(
                    rank ->
                        new WorkloadDemand(
                            consumers.get(0), nameOf(rank), Math.pow(rank, -alpha) / total, 1))
                .toList()));
  }

  private Name nameOf(int object) {
    return prefixes.get((object - 1) % prefixes.size()).append(Integer.toString(object));
  }
}
