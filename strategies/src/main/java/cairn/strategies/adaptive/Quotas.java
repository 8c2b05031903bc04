package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How many of each router's entries the plan manages. The directory's size follows from this. */
final class Quotas {
  static final int MAX_TOTAL = 1 << 16;

  private final int[] quotas;
  private final int total;

  Quotas(Network network) {
    long room = IntStream.range(0, network.size()).mapToLong(network::capacity).sum();
    double share = Math.min(1, (double) MAX_TOTAL / Math.max(1, room));
    quotas = new int[network.size()];
    Arrays.setAll(quotas, router -> (int) (network.capacity(router) * share));
    total = Arrays.stream(quotas).sum();
  }

  int of(int router) {
    return quotas[router];
  }

  int total() {
    return total;
  }
}
