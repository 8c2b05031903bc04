package cairn.tools.lab.netns;

import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.report.Tally;
import cairn.tools.lab.scenario.ComparedStrategy;
import cairn.tools.operations.daemon.RouterOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine;

/**
 * A network of router daemons. Each runs in its own network namespace, and is reached through its
 * Unix socket.
 */
public final class Cluster implements AutoCloseable {
  /** The limit is low because each router is a Java process. */
  private static final int MAX_ROUTERS = 64;

  private static final Pattern QUEUE_COUNTS =
      Pattern.compile("Sent (\\d+) bytes \\d+ pkt \\(dropped (\\d+)");

  /**
   * The strategy and the plug-ins that the routers run.
   *
   * @param scenario the file that the strategy's paths start at
   */
  public record Software(ComparedStrategy compared, Path scenario, List<Path> plugins) {}

  private record QueueCounts(long bytes, long drops) {}

  private final Sandbox sandbox;
  private final Daemons daemons;
  private final List<VethLink> veths = new ArrayList<>();
  private final Map<String, QueueCounts> collected = new HashMap<>();

  /**
   * Creates the namespaces and links, but starts no router.
   *
   * @param lossyLinks the links whose loss an event will set
   * @param notes receives a note if the kernel lacks netem
   */
  public Cluster(
      Network network, Software software, Set<Integer> lossyLinks, Consumer<String> notes) {
    if (network.size() > MAX_ROUTERS) {
      throw new InputException(
          "--engine netns runs at most " + MAX_ROUTERS + " routers; use the virtual engine");
    }
    sandbox = new Sandbox("--engine netns");
    daemons = new Daemons(sandbox, network);
    try {
      makeVeths(network, lossyLinks, notes);
      IntStream.range(0, network.size())
          .forEach(router -> daemons.configure(router, veths, software));
    } catch (RuntimeException e) {
      sandbox.close();
      throw e;
    }
  }

  private void makeVeths(Network network, Set<Integer> lossyLinks, Consumer<String> notes) {
    sandbox.require(
        "command -v ip && command -v tc", "needs the commands ip and tc; install iproute2");
    sandbox.require(
        "ip link add probe type veth", "needs veth, which this kernel lacks (CONFIG_VETH)");
    boolean hasNetem = sandbox.attempt("tc qdisc add dev probe root netem").succeeded();
    for (int link = 0; link < network.links().size(); link++) {
      boolean isPlain = network.links().get(link).delay().isZero() && !lossyLinks.contains(link);
      VethLink.Middle impairing = hasNetem ? VethLink.Middle.NETEM : VethLink.Middle.RELAY;
      veths.add(new VethLink(network, link, isPlain ? VethLink.Middle.FORWARDING : impairing));
    }
    if (veths.stream().anyMatch(VethLink::hasQueue)) {
      sandbox.require(
          "tc qdisc replace dev probe root tbf rate 1mbit burst 10000 limit 10000",
          "needs tbf for a link's bandwidth, which this kernel lacks (CONFIG_NET_SCH_TBF)");
    }
    sandbox.run(List.of("ip link delete probe", "echo 1 >/proc/sys/net/ipv4/ip_forward"));
    for (int router = 0; router < network.size(); router++) {
      String namespace = Daemons.namespace(router);
      sandbox.run(List.of("ip netns add " + namespace, "ip -n " + namespace + " link set lo up"));
    }
    veths.forEach(veth -> sandbox.run(veth.setUp()));
    String relayed =
        veths.stream()
            .filter(veth -> veth.middle() == VethLink.Middle.RELAY)
            .map(VethLink::relayArgument)
            .collect(Collectors.joining(" "));
    if (!relayed.isEmpty()) {
      notes.accept(
          "this kernel lacks netem (CONFIG_NET_SCH_NETEM), so a process relays the links that have delay or loss");
      String control = Sandbox.quoted(sandbox.folder().resolve("control"));
      sandbox.run(
          List.of(
              "mkfifo " + control,
              "%s %s <%s >/dev/null 2>&1 & exec %s>%s"
                  .formatted(
                      daemons.java(DelayRelay.class.getName()),
                      relayed,
                      control,
                      DelayRelay.CONTROL_FD,
                      control)));
    }
  }

  /** Starts a router's process, without waiting for it to listen. */
  public void start(int router) {
    daemons.start(router);
  }

  /** Whether a router that was started takes connections yet. Fails if it has stopped. */
  public boolean isListening(int router) {
    daemons.checkAlive(router);
    return Files.exists(daemons.socket(router));
  }

  public RouterOptions addressOf(int router) {
    return CommandLine.populateCommand(new RouterOptions(), "--router=" + daemons.socket(router));
  }

  public void kill(int router) {
    daemons.kill(router);
  }

  public void setLoss(int link, double share) {
    sandbox.run(veths.get(link).lossCommands(share));
  }

  /** Puts in the tally what the kernel's queues have carried and dropped since the last call. */
  public void collectInto(Tally tally) {
    for (VethLink veth : veths) {
      if (veth.hasQueue()) {
        QueueCounts forth = countsSinceLast(veth, 0);
        QueueCounts back = countsSinceLast(veth, 1);
        Tally.LinkCounts counts = tally.links.get(veth.link());
        counts.bytesForth = forth.bytes;
        counts.bytesBack = back.bytes;
        counts.queueDrops += forth.drops + back.drops;
      }
    }
  }

  private QueueCounts countsSinceLast(VethLink veth, int end) {
    String command =
        "tc -n %s -s qdisc show dev %s root"
            .formatted(Daemons.namespace(veth.router(end)), veth.device());
    String shown = sandbox.attempt(command).output();
    Matcher numbers = QUEUE_COUNTS.matcher(shown);
    if (!numbers.find()) {
      throw new FailureException("cannot read a queue's counts from tc: " + Words.printable(shown));
    }
    QueueCounts now =
        new QueueCounts(Long.parseLong(numbers.group(1)), Long.parseLong(numbers.group(2)));
    QueueCounts before = requireNonNullElse(collected.put(command, now), new QueueCounts(0, 0));
    return new QueueCounts(now.bytes - before.bytes, now.drops - before.drops);
  }

  @Override
  public void close() {
    sandbox.close();
  }
}
