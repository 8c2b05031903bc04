package cairn.tools.scenario;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ZipfDistribution;
import org.apache.commons.math3.random.Well19937c;

/**
 * Consumers chosen uniformly ask for rank k in proportion to k to the power of minus alpha. Once in
 * 1/drift fetches the last object takes the first rank and all others lose one.
 */
record ZipfSource(
    int objects, double alpha, double drift, List<Integer> consumers, List<Network.Origin> origins)
    implements Source {
  static final int MAX_OBJECTS = 1_000_000_000;
  static final double MAX_ALPHA = 10;

  ZipfSource withAlpha(double value) {
    return new ZipfSource(objects, value, drift, consumers, origins);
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
            UNTIMED, consumers.get(random.nextInt(consumers.size())), nameOf(object), 1);
      }
    };
  }

  @Override
  public Optional<List<Demand>> stationaryDemand() {
    if (drift > 0) {
      return Optional.empty();
    }
    Source.checkDemandSize((long) objects * consumers.size());
    double total =
        consumers.size()
            * IntStream.rangeClosed(1, objects).mapToDouble(rank -> Math.pow(rank, -alpha)).sum();
    List<Demand> demand = new ArrayList<>();
    for (int rank = 1; rank <= objects; rank++) {
      Name name = nameOf(rank);
      double rate = Math.pow(rank, -alpha) / total;
      consumers.forEach(router -> demand.add(new Demand(router, name, rate, 1)));
    }
    return Optional.of(demand);
  }

  private Name nameOf(int object) {
    return origins.get((object - 1) % origins.size()).prefix().append(Integer.toString(object));
  }
}
