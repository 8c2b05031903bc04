package cairn.forwarder.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.face.Face;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.time.Alarm;
import cairn.forwarder.time.Scheduler;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches the neighbours and floods what changes. Any frame shows that a neighbour is still there,
 * so a busy link costs nothing and an idle one two bytes a tick; only a signed hello brings one
 * back up.
 */
final class Liveness {
  private static final Logger LOG = LoggerFactory.getLogger(Liveness.class);

  /** Silence is counted in ticks, not time, so that a stall of this router condemns nobody. */
  private static final int TICKS_TO_GIVE_UP = 6;

  private static final double TICKS_PER_DEAD_INTERVAL = 7.5;
  private static final int TICKS_BETWEEN_HELLOS = 300;
  private static final int TICKS_BETWEEN_FOREIGN_HELLOS = 5;

  private final Network network;
  private final ControlChannel channel;
  private final Scheduler scheduler;
  private final LinkStates states;
  private final Runnable onChange;
  private final long tickNanos;
  private final Map<Integer, Neighbour> neighbours = new LinkedHashMap<>();
  private final Alarm ticker;
  private final Alarm flooder;
  private long floodedDigest;

  Liveness(
      DomainSettings settings,
      ControlChannel channel,
      Scheduler scheduler,
      LinkStates states,
      Runnable onChange) {
    this.network = settings.network();
    this.channel = channel;
    this.scheduler = scheduler;
    this.states = states;
    this.onChange = onChange;
    this.tickNanos =
        Math.max(1, (long) (settings.deadInterval().toNanos() / TICKS_PER_DEAD_INTERVAL));
    this.ticker = new Alarm(scheduler, this::tick);
    this.flooder = new Alarm(scheduler, this::flood);
    for (int link : network.linksAt(settings.self())) {
      int router = network.links().get(link).other(settings.self());
      Face face = settings.neighbours().get(router);
      checkArgument(face != null, "there is no face to the neighbour %s", network.name(router));
      neighbours.put(
          router,
          new Neighbour(
              router, link, requireNonNull(face), network.links().get(link).delay().toNanos()));
    }
    channel.offer(ControlChannel.Port.HELLO, this::answerHello);
  }

  void start() {
    ticker.ringBy(scheduler.now());
  }

  void close() {
    ticker.cancel();
    flooder.cancel();
  }

  List<NeighbourStatus> statuses() {
    return neighbours.values().stream()
        .map(n -> new NeighbourStatus(network.name(n.router), n.face, n.status, n.problem))
        .toList();
  }

  private void tick() {
    ticker.ringBy(scheduler.now() + tickNanos);
    for (Neighbour neighbour : neighbours.values()) {
      judge(neighbour);
      if (--neighbour.ticksToHello <= 0 || isOutOfDate(neighbour)) {
        neighbour.unanswered++;
        sendHello(neighbour);
      } else if (neighbour.face.counters().outBytes == neighbour.bytesSent) {
        neighbour.face.sendIdle();
      }
      neighbour.bytesSent = neighbour.face.counters().outBytes;
    }
  }

  private void judge(Neighbour neighbour) {
    boolean heard = neighbour.face.lastHeard() != neighbour.lastHeard;
    neighbour.lastHeard = neighbour.face.lastHeard();
    neighbour.silentTicks = heard ? 0 : Math.min(neighbour.silentTicks + 1, TICKS_TO_GIVE_UP);
    if (neighbour.silentTicks == TICKS_TO_GIVE_UP) {
      neighbour.unanswered = 0;
      neighbour.ticksToHello = 0;
      setStatus(neighbour, LinkStatus.DOWN, "it is silent");
    } else if (heard
        && neighbour.unanswered > 2 * TICKS_TO_GIVE_UP + 4 * neighbour.delayNanos / tickNanos) {
      setStatus(
          neighbour,
          LinkStatus.FOREIGN,
          "it does not answer hellos; its domain key or network file may differ");
    }
  }

  private boolean isOutOfDate(Neighbour neighbour) {
    return neighbour.status == LinkStatus.UP && neighbour.digest != states.digest();
  }

  private void sendHello(Neighbour neighbour) {
    neighbour.ticksToHello =
        neighbour.status == LinkStatus.FOREIGN ? TICKS_BETWEEN_FOREIGN_HELLOS : 1;
    TlvWriter hello = summary();
    if (isOutOfDate(neighbour)) {
      neighbour.nextReport = states.encode(hello, neighbour.nextReport);
    }
    channel.call(
        neighbour.router,
        ControlChannel.Port.HELLO,
        hello,
        reply -> heardFrom(neighbour, reply),
        () -> {});
  }

  private byte[] answerHello(int from, TlvReader hello) {
    Neighbour neighbour = neighbours.get(from);
    if (neighbour == null) {
      throw new MalformedPacketException("a hello came from a router that is not a neighbour");
    }
    heardFrom(neighbour, hello);
    return summary().toBytes();
  }

  private TlvWriter summary() {
    return new TlvWriter()
        .varNumber(Integer.toUnsignedLong(network.fingerprint()))
        .varNumber(states.digest());
  }

  private void heardFrom(Neighbour neighbour, TlvReader hello) {
    boolean sameFile = (int) hello.varNumber() == network.fingerprint();
    neighbour.digest = hello.varNumber();
    neighbour.silentTicks = 0;
    neighbour.unanswered = 0;
    neighbour.ticksToHello = sameFile ? TICKS_BETWEEN_HELLOS : TICKS_BETWEEN_FOREIGN_HELLOS;
    if (sameFile) {
      setStatus(neighbour, LinkStatus.UP, "");
      states.merge(hello);
      floodIfChanged();
    } else {
      setStatus(neighbour, LinkStatus.FOREIGN, "its network file differs from this router's");
    }
  }

  private void setStatus(Neighbour neighbour, LinkStatus status, String problem) {
    neighbour.problem = problem;
    if (neighbour.status == status) {
      return;
    }
    neighbour.status = status;
    String name = network.name(neighbour.router);
    switch (status) {
      case UP -> LOG.info("neighbour {} is up", name);
      case DOWN -> LOG.info("neighbour {} is down: {}", name, problem);
      case FOREIGN -> LOG.warn("neighbour {} is left out of steering: {}", name, problem);
    }
    states.setOwn(neighbour.link, status);
    floodIfChanged();
  }

  private void floodIfChanged() {
    if (states.digest() != floodedDigest) {
      flooder.ringBy(scheduler.now());
    }
  }

  /** The news goes out first, so that it is ahead of the packets that take the new paths. */
  private void flood() {
    floodedDigest = states.digest();
    neighbours.values().stream().filter(this::isOutOfDate).forEach(this::sendHello);
    onChange.run();
  }

  private static final class Neighbour {
    final int router;
    final int link;
    final Face face;
    final long delayNanos;
    LinkStatus status = LinkStatus.UP;
    String problem = "";
    long digest;
    long lastHeard = -1;
    long bytesSent;
    int silentTicks;
    int unanswered;
    int ticksToHello;
    int nextReport;

    Neighbour(int router, int link, Face face, long delayNanos) {
      this.router = router;
      this.link = link;
      this.face = face;
      this.delayNanos = delayNanos;
    }
  }
}
