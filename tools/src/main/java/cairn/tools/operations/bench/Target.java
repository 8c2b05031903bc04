package cairn.tools.operations.bench;

import cairn.forwarder.util.input.FailureException;
import java.net.InetSocketAddress;
import java.util.List;

/**
 * What a load is sent through: a running router, a line of routers, or the relay.
 *
 * @param pids the processes whose processor time is counted
 * @param routers each router's Unix socket, starting at the consumers' end; empty for the relay
 * @param hosts each router's address, as seen from the previous router or from the load
 * @param firstPeerPort the first of the load's UDP ports, or 0 to let the system choose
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
