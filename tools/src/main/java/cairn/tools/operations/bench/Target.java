package cairn.tools.operations.bench;

import cairn.forwarder.util.input.FailureException;
import java.net.InetSocketAddress;
import java.util.List;

/**
 * A running router, a line of them or the relay, as a load reaches it.
 *
 * @param pids the processes whose processor time counts
 * @param routers what {@code --router} would be for each, the consumers' first; none for the relay
 * @param hosts each router's address as the one before it, or the load, knows it
 * @param firstPeerPort where the load's UDP ports start; 0 for any
 */
record Target(
    String label,
    List<Long> pids,
    List<String> routers,
    List<String> hosts,
    int port,
    int firstPeerPort) {
  InetSocketAddress address(int router) {
    return new InetSocketAddress(hosts.get(router), port);
  }

  long processorNanos() {
    return pids.stream()
        .mapToLong(
            pid ->
                ProcessHandle.of(pid)
                    .flatMap(process -> process.info().totalCpuDuration())
                    .orElseThrow(() -> new FailureException(label + " has stopped"))
                    .toNanos())
        .sum();
  }
}
