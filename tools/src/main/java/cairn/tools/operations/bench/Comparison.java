package cairn.tools.operations.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.daemon.config.DomainKeyFile;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.netns.Sandbox;
import cairn.tools.operations.ctl.ManagementClient;
import cairn.tools.operations.daemon.RouterLink;
import com.google.common.base.Splitter;
import com.google.common.primitives.Bytes;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs one load on newly started routers, in network namespaces that reach nothing else. The
 * routers share one processor, and the process that generates the load has another.
 */
final class Comparison implements AutoCloseable {
  private static final String COMMAND = "bench --compare";
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration START_TIMEOUT = Duration.ofMinutes(2);
  private static final int FIRST_PORT = 7000;
  private static final int FIRST_PEER_PORT = 10_000;
  private static final int PORTS_PER_TARGET = 256;

  /**
   * The network of the paced load. The measured router, a, is the coordinator and has the only
   * store.
   */
  private static final String PACED_NETWORK =
      """
      routers:
        a: {cache: %s, address: "127.0.0.1:%s"}
        b: {cache: 0, address: "127.0.0.1:%s"}
      links: [{between: [a, b], delay: 1ms}]
      origins: [{prefix: /cairn-bench, at: a, delay: 20ms}]
      """;

  /**
   * The network of the domain loads. It takes the contender's number, its port and the capacity.
   */
  private static final String LINE_NETWORK =
      """
      routers:
        r0: {cache: %3$s, address: "10.%1$s.0.2:%2$s"}
        r1: {cache: %3$s, address: "10.%1$s.0.3:%2$s"}
        r2: {cache: %3$s, address: "10.%1$s.0.4:%2$s"}
      links: [{between: [r0, r1]}, {between: [r1, r2]}]
      """;

  private static final String KEY_FILE = "domain.key";

  private final Sandbox sandbox = new Sandbox(COMMAND);
  private final BenchLoad load;
  private final List<Target> targets = new ArrayList<>();
  private final List<Runnable> startChecks = new ArrayList<>();
  private final List<String> started = new ArrayList<>();
  private String routersCore = "";

  Comparison(BenchLoad load) {
    this.load = load;
  }

  List<Figures> run(List<Contender> contenders, double seconds, int rounds) {
    sandbox.require("command -v ip", "needs the command ip; install iproute2");
    sandbox.require("command -v taskset", "needs the command taskset; install util-linux");
    List<String> cores = allowedCores();
    routersCore = cores.get(0);
    sandbox.run(List.of("ip link set lo up"));
    DomainKeyFile.create(sandbox.folder().resolve(KEY_FILE));
    contenders.forEach(this::add);
    startChecks.forEach(Runnable::run);
    return takeTurns(new Turns.Job(load, seconds, rounds, targets), cores.get(cores.size() - 1));
  }

  /**
   * Returns some of the cores that this process may run on, among them the lowest and the highest.
   */
  private List<String> allowedCores() {
    String list = sandbox.attempt("sed -n 's/^Cpus_allowed_list:\\s*//p' /proc/$$/status").output();
    List<String> cores = Splitter.onPattern("[-,]").splitToList(list);
    if (cores.size() < 2) {
      throw new FailureException(COMMAND + " needs two processors: one for the load");
    }
    return cores;
  }

  private void add(Contender contender) {
    int index = targets.size();
    int port = FIRST_PORT + 2 * index;
    boolean hasOwnNamespace = load.topology.hasVeth();
    List<Long> pids = new ArrayList<>();
    List<String> sockets = new ArrayList<>();
    List<String> hosts = new ArrayList<>();
    for (int hop = 0; hop < load.topology.routers(); hop++) {
      String name = nameOf(index, hop);
      hosts.add(hasOwnNamespace ? addHost(index, hop) : "127.0.0.1");
      String domain =
          Contender.isCairn(contender.label()) ? joinDomain(contender, index, hop, port) : "";
      pids.add(
          start(contender, name, port, hasOwnNamespace ? "ip netns exec " + name : "", domain));
      if (!contender.isRelay()) {
        sockets.add(socketOf(name).toString());
      }
    }
    targets.add(
        new Target(
            contender.label(),
            pids,
            sockets,
            hosts,
            port,
            FIRST_PEER_PORT + PORTS_PER_TARGET * index));
  }

  private static String nameOf(int contender, int hop) {
    return "c" + contender + "r" + hop;
  }

  /**
   * Makes a router's namespace, and joins it by veth to the previous router's or the load's.
   * Returns its address.
   */
  private String addHost(int contender, int hop) {
    String name = nameOf(contender, hop);
    String before = hop == 0 ? "ip" : "ip -n " + nameOf(contender, hop - 1);
    String own = "10.%s.0.%s".formatted(contender, hop + 2);
    String other = "10.%s.0.%s".formatted(contender, hop + 1);
    sandbox.run(List.of("ip netns add " + name, "ip -n %s link set lo up".formatted(name)));
    sandbox.require(
        "%s link add %s mtu 1500 type veth peer name back mtu 1500 netns %2$s"
            .formatted(before, name),
        "needs veth, which this kernel lacks (CONFIG_VETH)");
    sandbox.run(
        List.of(
            "%s address add %s peer %s dev %s".formatted(before, other, own, name),
            "ip -n %s address add %s peer %s dev back".formatted(name, own, other),
            "%s link set %s up".formatted(before, name),
            "ip -n %s link set back up".formatted(name)));
    return own;
  }

  /**
   * Returns the config that makes a Cairn a member of the load's domain, if the load has one. For
   * the paced load, it also starts the router's neighbour.
   */
  private String joinDomain(Contender contender, int index, int hop, int port) {
    String network = index + ".network.yaml";
    String member =
        "cache: {strategy: %s}\nnetwork: %s\nkey: %s\nrouter: "
            .formatted(load.strategy(), network, KEY_FILE);
    if (load.topology == BenchLoad.Topology.DOMAIN) {
      sandbox.write(network, LINE_NETWORK.formatted(index, port, load.capacity()));
      return member + "r" + hop;
    }
    if (load == BenchLoad.PACED) {
      sandbox.write(network, PACED_NETWORK.formatted(load.capacity(), port, port + 1));
      start(contender, nameOf(index, hop) + "b", port + 1, "", member + "b");
      return member + "a";
    }
    return "";
  }

  @CanIgnoreReturnValue
  private long start(Contender contender, String name, int port, String entering, String domain) {
    String command = contender.prepare(sandbox, load, name, socketOf(name), port, domain);
    long pid = sandbox.start(name, "%s taskset -c %s %s".formatted(entering, routersCore, command));
    started.add(name);
    if (!contender.isRelay()) {
      startChecks.add(() -> awaitStart(contender, name));
    }
    return pid;
  }

  private Path socketOf(String name) {
    return sandbox.folder().resolve(name + ".sock");
  }

  private void awaitStart(Contender contender, String name) {
    Instant deadline = Instant.now().plus(START_TIMEOUT);
    while (!takesCommands(contender, name)) {
      sandbox.checkAlive(name, contender.label());
      if (Instant.now().isAfter(deadline)) {
        throw new FailureException(contender.label() + " did not start in two minutes");
      }
      Uninterruptibles.sleepUninterruptibly(POLL);
    }
  }

  /**
   * Returns whether the router is ready. NFD is ready only once its RIB service has registered
   * itself.
   */
  private boolean takesCommands(Contender contender, String name) {
    try (RouterLink link =
        RouterLink.open(FaceUri.Protocol.UNIX, UnixDomainSocketAddress.of(socketOf(name)))) {
      byte[] fib = new ManagementClient(link).dataset(Commands.local("fib/list"));
      return !contender.isNfd() || Bytes.indexOf(fib, Commands.local("rib").toBytes()) >= 0;
    } catch (IOException e) {
      return false;
    }
  }

  private List<Figures> takeTurns(Turns.Job job, String core) {
    Path jobFile = sandbox.write("job.json", new String(ReportJson.write(job), UTF_8));
    Path figures = sandbox.folder().resolve("figures.json");
    // It runs in the background, so that the sandbox can end as soon as this process does.
    sandbox.start(
        "turns",
        "taskset -c %s %s %s %s"
            .formatted(
                core,
                Sandbox.java(Turns.class.getName(), ""),
                Sandbox.quoted(jobFile),
                Sandbox.quoted(figures)));
    while (sandbox.isAlive("turns")) {
      Uninterruptibles.sleepUninterruptibly(POLL);
    }
    started.forEach(name -> sandbox.checkAlive(name, "a router"));
    if (!Files.exists(figures)) {
      sandbox.checkAlive("turns", "the load " + Words.of(load));
    }
    try {
      return List.of(ReportJson.read(Files.readAllBytes(figures), Figures[].class));
    } catch (IOException e) {
      throw TextFiles.failure(figures, e);
    }
  }

  @Override
  public void close() {
    sandbox.close();
  }
}
