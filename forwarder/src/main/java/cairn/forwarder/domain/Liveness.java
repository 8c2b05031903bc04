package cairn.forwarder.domain;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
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
  private static final int TICKS_BETWEEN_MEASUREMENTS = 10;
  private static final int GOODBYE = 154;
  private static final String SILENT = "nothing is heard from it";

  /** Hears what becomes of the neighbours. */
  interface Listener {
    /** What this router's hellos are to carry. */
    @Nullable Greeting greeting();

    void onHello(Neighbour neighbour, @Nullable Greeting greeting);

    /** It is silent, or does not answer hellos. */
    void onLost(Neighbour neighbour);

    /** A link of this router has another status or delay. */
    void onOwnLink();

    void onLinkStates();
  }

  private final Network network;
  private final ControlChannel channel;
  private final Scheduler scheduler;
  private final LinkStates states;
  private final OwnAdvertisement said;
  private final Listener listener;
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
      OwnAdvertisement said,
      Listener listener) {
    this.network = settings.network();
    this.channel = channel;
    this.scheduler = scheduler;
    this.states = states;
    this.said = said;
    this.listener = listener;
    this.tickNanos =
        Math.max(1, (long) (settings.deadInterval().toNanos() / TICKS_PER_DEAD_INTERVAL));
    this.ticker = new Alarm(scheduler, this::tick);
    this.flooder = new Alarm(scheduler, this::flood);
    for (int link : network.linksAt(settings.self())) {
      Neighbour neighbour = new Neighbour(settings, link, said);
      neighbours.put(neighbour.router, neighbour);
    }
    channel.offer(ControlChannel.Port.HELLO, this::answerHello);
  }

  /** After a reload, a link that is new or was down carries nothing until it has been heard on. */
  void start() {
    if (said.get(LsaEntry.Summary.class) instanceof LsaEntry.Summary summary
        && summary.listsLinks()) {
      neighbours.values().stream()
          .filter(neighbour -> said.get(neighbour.name) == null)
          .forEach(neighbour -> setStatus(neighbour, LinkStatus.DOWN, SILENT));
    }
    ticker.ringBy(scheduler.now());
  }

  void close() {
    ticker.cancel();
    flooder.cancel();
  }

  Collection<Neighbour> neighbours() {
    return neighbours.values();
  }

  /** Spares the neighbours the wait for silence. */
  void sayGoodbye() {
    for (int router : neighbours.keySet()) {
      channel.call(
          router, ControlChannel.Port.HELLO, summary().header(GOODBYE, 0), reply -> {}, () -> {});
    }
  }

  /** The link's connection has broken. */
  void onFaceDown(int router) {
    giveUp(requireNonNull(neighbours.get(router)));
  }

  /** Anyone can cause this, so it counts only while the neighbour answers no hellos. */
  void onWrongSignature(int router) {
    Neighbour neighbour = requireNonNull(neighbours.get(router));
    neighbour.hasAnotherKey = true;
    if (neighbour.status == LinkStatus.UP) {
      neighbour.ticksToHello = 0;
    }
  }

  private void tick() {
    ticker.ringBy(scheduler.now() + tickNanos);
    for (Neighbour neighbour : neighbours.values()) {
      judge(neighbour);
      if (--neighbour.ticksToHello <= 0
          || isOutOfDate(neighbour)
          || (neighbour.estimate != null && --neighbour.ticksToMeasure <= 0)) {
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
      giveUp(neighbour);
    } else if (heard && neighbour.unanswered > patienceWith(neighbour)) {
      listener.onLost(neighbour);
      setStatus(
          neighbour,
          LinkStatus.FOREIGN,
          neighbour.hasAnotherKey
              ? "it has another key"
              : "it is heard, but answers no hellos: it may not hear this router, or have another network file, without this link");
    }
  }

  private void giveUp(Neighbour neighbour) {
    neighbour.unanswered = 0;
    neighbour.ticksToHello = 0;
    neighbour.hasAnotherKey = false;
    listener.onLost(neighbour);
    setStatus(neighbour, LinkStatus.DOWN, SILENT);
  }

  /** How many hellos may go unanswered. */
  private long patienceWith(Neighbour neighbour) {
    return (neighbour.hasAnotherKey ? TICKS_TO_GIVE_UP / 2 : 2 * TICKS_TO_GIVE_UP)
        + 4 * neighbour.delay().toNanos() / tickNanos;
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
    long sentAt = scheduler.now();
    neighbour.ticksToMeasure =
        neighbour.estimate != null && neighbour.estimate.isSettled()
            ? TICKS_BETWEEN_MEASUREMENTS
            : 1;
    channel.call(
        neighbour.router,
        ControlChannel.Port.HELLO,
        hello,
        reply -> {
          heardFrom(neighbour, reply);
          if (neighbour.estimate != null && neighbour.estimate.add(scheduler.now() - sentAt)) {
            listener.onOwnLink();
          }
        },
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
    TlvWriter out =
        new TlvWriter()
            .varNumber(Integer.toUnsignedLong(network.fingerprint()))
            .varNumber(states.digest());
    Greeting greeting = listener.greeting();
    if (greeting != null) {
      greeting.writeTo(out);
    }
    return out;
  }

  private void heardFrom(Neighbour neighbour, TlvReader hello) {
    boolean sameFile = (int) hello.varNumber() == network.fingerprint();
    neighbour.digest = hello.varNumber();
    Greeting greeting = null;
    List<TlvReader> reports = new ArrayList<>();
    while (hello.next()) {
      if (hello.type() == Greeting.TYPE) {
        greeting = Greeting.read(hello.children());
        sameFile = greeting.topology() == network.topologyFingerprint();
      } else if (hello.type() == GOODBYE) {
        giveUp(neighbour);
        return;
      } else if (hello.type() == LinkStates.REPORT) {
        reports.add(hello.children());
      }
    }
    neighbour.silentTicks = 0;
    neighbour.unanswered = 0;
    neighbour.hasAnotherKey = false;
    neighbour.ticksToHello = sameFile ? TICKS_BETWEEN_HELLOS : TICKS_BETWEEN_FOREIGN_HELLOS;
    listener.onHello(neighbour, greeting);
    if (sameFile) {
      setStatus(neighbour, LinkStatus.UP, "");
      reports.forEach(states::merge);
      floodIfChanged();
    } else {
      setStatus(neighbour, LinkStatus.FOREIGN, "it has another network file");
    }
  }

  private void setStatus(Neighbour neighbour, LinkStatus status, String problem) {
    boolean hasOtherStatus = neighbour.status != status;
    boolean isNews = !neighbour.problem.equals(problem);
    neighbour.status = status;
    neighbour.problem = problem;
    if (isNews) {
      switch (status) {
        case UP -> LOG.info("neighbour {} is up", neighbour.name);
        case DOWN -> LOG.info("neighbour {} is down: {}", neighbour.name, neighbour.why());
        case FOREIGN ->
            LOG.warn("neighbour {} is left out of steering: {}", neighbour.name, problem);
      }
    }
    if (hasOtherStatus) {
      states.setOwn(neighbour.place, status);
      floodIfChanged();
      listener.onOwnLink();
    }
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
    listener.onLinkStates();
  }
}
