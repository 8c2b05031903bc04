package cairn.forwarder.domain.hello;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.domain.messaging.ControlChannel;
import cairn.forwarder.domain.messaging.LocalRouter;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.base.Ascii;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides whether each of this router's links is up.
 *
 * <p>The protocol runs in ticks, several to a dead interval. Any frame shows that a neighbour is
 * still there, so a busy link needs no extra packets, and an idle one only an empty frame at each
 * tick. A neighbour that is silent for six ticks is down, and is then sent a signed hello at every
 * tick.
 *
 * <p>A link is up only if both ends hear each other. Each hello says whether its sender hears the
 * receiver, so the end that still receives frames learns that its own are being lost.
 *
 * <p>A neighbour that restarts before it is missed has still lost its pending Interests. Its link
 * therefore goes down for a moment, which makes the other routers send them again.
 */
public final class HelloProtocol {
  private static final Logger LOG = LoggerFactory.getLogger(HelloProtocol.class);

  /**
   * Silence is counted in ticks and not in time, so that a pause of this router takes no link down.
   */
  private static final int DEAD_TICKS = 6;

  private static final double TICKS_PER_DEAD_INTERVAL = 7.5;
  private static final int TICKS_BETWEEN_HELLOS = 300;
  private static final int TICKS_BETWEEN_FOREIGN_HELLOS = 5;
  private static final int TICKS_BETWEEN_MEASUREMENTS = 10;
  private static final String SILENT = "nothing is heard from it";

  /** Hears what becomes of the neighbours. */
  public interface Listener {
    /**
     * A hello has shown that the neighbour has the domain's key, and that the link works both ways.
     */
    void onTwoWay(Neighbour neighbour, long incarnation);

    /** The neighbour is silent, does not hear this router, or answers no hellos. */
    void onLost(Neighbour neighbour);

    /** The link has gone down. After a restart of the neighbour it comes up again at once. */
    void onDown(Neighbour neighbour);

    /** A link has another status than down, or another measured delay. */
    void onLinkChanged();
  }

  private final int topology;
  private final long incarnation;
  private final ControlChannel channel;
  private final Scheduler scheduler;
  private final Listener listener;
  private final long tickNanos;
  private final Map<Integer, Neighbour> neighbours = new LinkedHashMap<>();
  private final Alarm ticker;
  private String strategies = "";

  /**
   * Every link counts as up at first, so that traffic flows before the first hellos are answered.
   */
  public HelloProtocol(
      LocalRouter local,
      Duration deadInterval,
      long incarnation,
      ControlChannel channel,
      Scheduler scheduler,
      Listener listener) {
    Network network = local.network();
    this.topology = network.topologyFingerprint();
    this.incarnation = incarnation;
    this.channel = channel;
    this.scheduler = scheduler;
    this.listener = listener;
    this.tickNanos = Math.max(1, (long) (deadInterval.toNanos() / TICKS_PER_DEAD_INTERVAL));
    this.ticker = new Alarm(scheduler, this::tick);
    for (int link : network.linksAt(local.self())) {
      Neighbour neighbour = new Neighbour(local, network.links().get(link));
      neighbours.put(neighbour.router, neighbour);
    }
    channel.listen(ControlChannel.Port.HELLO, this::answerHello);
  }

  public void start() {
    ticker.ringBy(scheduler.now());
  }

  public void close() {
    ticker.cancel();
  }

  public Collection<Neighbour> neighbours() {
    return neighbours.values();
  }

  /** This router's caching strategies, as its hellos describe them. */
  public String strategies() {
    return strategies;
  }

  public void setStrategies(String description) {
    String before = strategies;
    strategies = Ascii.truncate(Words.printable(description), Hello.MAX_STRATEGIES_LENGTH, "...");
    if (!strategies.equals(before)) {
      sendHellos();
    }
  }

  /**
   * Sends a hello now to each neighbour that has been met, because something that it checks has
   * changed.
   */
  public void sendHellos() {
    neighbours.values().stream().filter(each -> each.latest != null).forEach(this::sendHello);
  }

  /**
   * Tells the neighbours that this router is stopping, so that they need not wait for its silence.
   */
  public void sayGoodbye() {
    for (int router : neighbours.keySet()) {
      channel.call(
          router,
          ControlChannel.Port.HELLO,
          () -> hello(Hello.State.STOPPING),
          reply -> {},
          () -> {});
    }
  }

  /** A link goes down with its face, and is tried at once when the face comes up. */
  public void onFaceUpOrDown(int router) {
    Neighbour neighbour = requireNonNull(neighbours.get(router));
    if (neighbour.face.isUp()) {
      sendHello(neighbour);
    } else {
      markDown(router);
    }
  }

  /** Takes the link to a neighbour down until a hello brings it up again. */
  public void markDown(int router) {
    Neighbour neighbour = requireNonNull(neighbours.get(router));
    neighbour.unansweredHellos = 0;
    neighbour.ticksToHello = 0;
    neighbour.suspicion = Neighbour.Suspicion.NONE;
    lose(neighbour, LinkStatus.DOWN, SILENT);
  }

  /**
   * Takes note of a control packet from a neighbour's address that could not be served. Anyone
   * could have forged or replayed it, so it only prompts a hello, and counts if hellos go
   * unanswered.
   */
  public void onReceipt(int router, ControlChannel.Receipt receipt) {
    Neighbour neighbour = requireNonNull(neighbours.get(router));
    switch (receipt) {
      case HANDLED -> {
        return;
      }
      case WRONG_KEY -> neighbour.suspicion = Neighbour.Suspicion.OTHER_KEY;
      case UNKNOWN_PORT -> neighbour.suspicion = Neighbour.Suspicion.OTHER_RELEASE;
      // A neighbour that goes on asking for the session is not getting the replies.
      case OUT_OF_SESSION -> neighbour.suspicion = Neighbour.Suspicion.ONE_WAY;
    }
    if (neighbour.status == LinkStatus.UP) {
      neighbour.ticksToHello = 0;
    }
  }

  private void tick() {
    ticker.ringBy(scheduler.now() + tickNanos);
    for (Neighbour neighbour : neighbours.values()) {
      checkLiveness(neighbour);
      if (--neighbour.ticksToHello <= 0
          || (neighbour.estimate != null && --neighbour.ticksToMeasure <= 0)) {
        neighbour.unansweredHellos++;
        sendHello(neighbour);
      } else if (neighbour.face.counters().outBytes == neighbour.bytesSent) {
        neighbour.face.link().sendIdle();
      }
      neighbour.bytesSent = neighbour.face.counters().outBytes;
    }
  }

  private void checkLiveness(Neighbour neighbour) {
    boolean wasHeard = neighbour.face.lastHeard() != neighbour.lastHeard;
    neighbour.lastHeard = neighbour.face.lastHeard();
    neighbour.silentTicks = wasHeard ? 0 : Math.min(neighbour.silentTicks + 1, DEAD_TICKS);
    Neighbour.Suspicion suspicion = neighbour.suspicion;
    if (neighbour.silentTicks == DEAD_TICKS) {
      markDown(neighbour.router);
    } else if (wasHeard
        && neighbour.unansweredHellos
            > suspicion.tolerance + 4 * neighbour.delay().toNanos() / tickNanos) {
      lose(neighbour, suspicion.status, suspicion.problem);
    }
  }

  private void sendHello(Neighbour neighbour) {
    neighbour.ticksToHello =
        neighbour.status == LinkStatus.FOREIGN ? TICKS_BETWEEN_FOREIGN_HELLOS : 1;
    neighbour.ticksToMeasure =
        neighbour.estimate != null && neighbour.estimate.isSettled()
            ? TICKS_BETWEEN_MEASUREMENTS
            : 1;
    long sentAt = scheduler.now();
    channel.call(
        neighbour.router,
        ControlChannel.Port.HELLO,
        () -> hello(isHeard(neighbour) ? Hello.State.HEARS_YOU : Hello.State.HEARS_NOTHING),
        reply -> {
          onHello(neighbour, Hello.read(reply));
          if (neighbour.estimate != null && neighbour.estimate.add(scheduler.now() - sentAt)) {
            listener.onLinkChanged();
          }
        },
        () -> {});
  }

  private static boolean isHeard(Neighbour neighbour) {
    return neighbour.silentTicks < DEAD_TICKS || neighbour.face.lastHeard() != neighbour.lastHeard;
  }

  private byte[] answerHello(int from, TlvReader request) {
    Neighbour neighbour = neighbours.get(from);
    if (neighbour == null) {
      throw new MalformedPacketException("a hello came from a router that is not a neighbour");
    }
    onHello(neighbour, Hello.read(request));
    return hello(Hello.State.HEARS_YOU).toBytes();
  }

  private TlvWriter hello(Hello.State state) {
    return new Hello(topology, incarnation, scheduler.now(), state, strategies).encode();
  }

  private void onHello(Neighbour neighbour, Hello hello) {
    Hello latest = neighbour.latest;
    if (latest != null
        && latest.incarnation() == hello.incarnation()
        && hello.sentAt() < latest.sentAt()) {
      // When a link comes back, its link service sends frames again that were lost long ago.
      return;
    }
    if (latest != null
        && latest.incarnation() != hello.incarnation()
        && neighbour.status != LinkStatus.DOWN) {
      lose(neighbour, LinkStatus.DOWN, "it has restarted");
    }
    neighbour.latest = hello;
    neighbour.silentTicks = 0;
    switch (hello.state()) {
      case HEARS_YOU -> onTwoWay(neighbour, hello);
      case HEARS_NOTHING -> onOneWay(neighbour);
      case STOPPING -> markDown(neighbour.router);
    }
  }

  private void onTwoWay(Neighbour neighbour, Hello hello) {
    if (!neighbour.face.isUp()) {
      return;
    }
    neighbour.unansweredHellos = 0;
    neighbour.suspicion = Neighbour.Suspicion.NONE;
    neighbour.isLost = false;
    listener.onTwoWay(neighbour, hello.incarnation());
    if (hello.topology() == topology) {
      neighbour.ticksToHello = TICKS_BETWEEN_HELLOS;
      setStatus(neighbour, LinkStatus.UP, "");
    } else {
      neighbour.ticksToHello = TICKS_BETWEEN_FOREIGN_HELLOS;
      setStatus(neighbour, LinkStatus.FOREIGN, "it has another network file");
    }
  }

  /** This is also the first step of a link coming back, so a hello is sent at once to find out. */
  private void onOneWay(Neighbour neighbour) {
    neighbour.suspicion = Neighbour.Suspicion.ONE_WAY;
    if (neighbour.status != LinkStatus.DOWN) {
      lose(neighbour, LinkStatus.DOWN, neighbour.suspicion.problem);
    }
    sendHello(neighbour);
  }

  private void lose(Neighbour neighbour, LinkStatus status, String problem) {
    neighbour.isLost = true;
    listener.onLost(neighbour);
    setStatus(neighbour, status, problem);
  }

  private void setStatus(Neighbour neighbour, LinkStatus status, String problem) {
    boolean hasOtherStatus = neighbour.status != status;
    boolean hasOtherProblem = !neighbour.problem.equals(problem);
    neighbour.status = status;
    neighbour.problem = problem;
    if (hasOtherProblem) {
      switch (status) {
        case UP -> LOG.info("neighbour {} is up", neighbour.name);
        case DOWN -> LOG.info("neighbour {} is down: {}", neighbour.name, neighbour.problem());
        case FOREIGN ->
            LOG.warn(
                "neighbour {} is not treated as part of the domain, so its store is not used: {}",
                neighbour.name,
                problem);
      }
    }
    if (hasOtherStatus && status == LinkStatus.DOWN) {
      listener.onDown(neighbour);
    } else if (hasOtherStatus) {
      listener.onLinkChanged();
    }
  }
}
