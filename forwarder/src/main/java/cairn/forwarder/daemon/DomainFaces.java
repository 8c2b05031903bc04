package cairn.forwarder.daemon;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.daemon.config.DomainLink;
import cairn.forwarder.daemon.config.Membership;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a permanent face for each link of the domain. A reload keeps a face unless its link's
 * transport or addresses change.
 *
 * <p>A link whose neighbour dials in, or whose addresses are host names, starts as a face that is
 * down and leads nowhere. That face takes over a socket once the neighbour has dialled in or the
 * names are resolved.
 */
final class DomainFaces {
  private static final Logger LOG = LoggerFactory.getLogger(DomainFaces.class);
  private static final long LOOKUP_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** What makes a link the same one as before a reload. */
  private record Ends(
      String neighbour, Protocol protocol, Optional<FaceUri> own, Optional<FaceUri> remote) {}

  private final FaceTable table;
  private final Scheduler scheduler;
  private final Sockets sockets;
  private final Runnable onSocketChanged;
  private final DialIn dialIn;
  private Map<Ends, Link> links = Map.of();

  /**
   * @param onSocketChanged runs when a link's face has taken over a socket, and closed the face
   *     that had it
   */
  DomainFaces(Router router, Sockets sockets, Runnable onSocketChanged) {
    this.table = router.faces();
    this.scheduler = router.scheduler();
    this.sockets = sockets;
    this.onSocketChanged = onSocketChanged;
    this.dialIn = new DialIn(table, scheduler, router.counters());
  }

  /**
   * Returns the face to each neighbour, by its number. Each is given to {@code owner} as soon as it
   * exists.
   */
  Map<Integer, Face> open(RouterConfig config, Consumer<Face> owner) {
    Map<Ends, Link> wanted = new LinkedHashMap<>();
    Map<Integer, Face> neighbours = new TreeMap<>();
    Map<Face, String> dialled = new HashMap<>();
    Map<String, Face> awaited = new HashMap<>();
    Optional<Membership> domain = config.domain();
    for (DomainLink each : config.links()) {
      String name = domain.orElseThrow().network().name(each.router());
      Ends ends = new Ends(name, each.protocol(), each.own(), each.remote());
      Link kept = links.get(ends);
      Link link = kept == null || kept.face.isClosed() ? new Link(ends) : kept;
      wanted.put(ends, link);
      owner.accept(link.face);
      neighbours.put(each.router(), link.face);
      if (ends.own().isEmpty()) {
        dialled.put(link.face, name);
      } else if (ends.remote().isEmpty()) {
        awaited.put(name, link.face);
      }
    }
    links = wanted;
    wanted.values().forEach(Link::lookUpSoon);
    dialIn.configure(
        domain.map(in -> in.network().name(in.self())).orElse(""),
        domain.map(Membership::keys).orElse(List.of(DomainKey.PUBLIC)),
        dialled,
        awaited);
    return neighbours;
  }

  /** The address of a URI, if that is known without asking a name server. */
  private static Optional<InetSocketAddress> numeric(FaceUri uri) {
    try {
      return uri.isNumeric() ? Optional.of(uri.resolve()) : Optional.empty();
    } catch (UnknownHostException e) {
      // A link-local address cannot be used while its interface is missing.
      return Optional.empty();
    }
  }

  /**
   * One link's face. Its host names are looked up at each reload, and again while the neighbour is
   * silent.
   */
  private final class Link {
    final Face face;

    private final Ends ends;
    private final boolean needsLookups;
    private final Alarm alarm = new Alarm(scheduler, this::lookUpIfSilent);
    private @Nullable InetSocketAddress address;
    private boolean isLookingUp;
    private boolean hasWarned;

    Link(Ends ends) {
      this.ends = ends;
      Optional<InetSocketAddress> own = ends.own().flatMap(DomainFaces::numeric);
      Optional<InetSocketAddress> remote = ends.remote().flatMap(DomainFaces::numeric);
      boolean isReady = remote.isPresent() && own.isPresent() == ends.own().isPresent();
      needsLookups = ends.remote().isPresent() && !isReady;
      face =
          isReady
              ? sockets.openLink(ends.protocol(), remote.orElseThrow(), own.orElse(null))
              : unconnectedFace();
    }

    private Face unconnectedFace() {
      String nowhere = Words.of(ends.protocol()) + "4://0.0.0.0:0";
      int maxMtu = ends.protocol().isDatagram() ? Tlv.MAX_PACKET_SIZE : FaceSpec.UNLIMITED;
      Face added =
          table.add(
              new FaceSpec(nowhere, nowhere, false, false, maxMtu),
              Persistency.PERMANENT,
              frame -> {});
      added.setUp(false);
      added.setProblem(needsLookups ? "its address is being looked up" : "it has not dialled in");
      return added;
    }

    /**
     * The lookup starts after the reload, which must not be told of a new socket while it is under
     * way.
     */
    void lookUpSoon() {
      if (needsLookups) {
        scheduler.execute(this::lookUp);
      }
    }

    private boolean isWanted() {
      return equals(links.get(ends)) && !face.isClosed();
    }

    private void lookUpIfSilent() {
      if (!face.isUp() || scheduler.now() - face.lastHeard() >= LOOKUP_NANOS) {
        lookUp();
      } else if (isWanted()) {
        alarm.ringBy(scheduler.now() + LOOKUP_NANOS);
      }
    }

    private void lookUp() {
      if (isLookingUp || !isWanted()) {
        return;
      }
      isLookingUp = true;
      // A host behind a forwarded port may not know its own name. The route then chooses the source
      // address.
      ends.own()
          .ifPresentOrElse(
              own -> sockets.resolve(own, this::lookUpRemote, reason -> lookUpRemote(null)),
              () -> lookUpRemote(null));
    }

    private void lookUpRemote(@Nullable InetSocketAddress own) {
      sockets.resolve(
          ends.remote().orElseThrow(),
          remote -> finishLookup(() -> connect(remote, own)),
          reason -> finishLookup(() -> fail(reason)));
    }

    private void finishLookup(Runnable outcome) {
      isLookingUp = false;
      if (isWanted()) {
        alarm.ringBy(scheduler.now() + LOOKUP_NANOS);
        outcome.run();
      }
    }

    private void connect(InetSocketAddress remote, @Nullable InetSocketAddress own) {
      if (remote.equals(address)) {
        return;
      }
      Face opened;
      try {
        opened = sockets.openLink(ends.protocol(), remote, own);
      } catch (FailureException e) {
        fail(String.valueOf(e.getMessage()));
        return;
      }
      if (opened.router() != Network.NONE && !opened.equals(face)) {
        fail("its host name has the address of another neighbour");
        return;
      }
      address = remote;
      hasWarned = false;
      if (!opened.equals(face)) {
        face.takeOver(opened);
        onSocketChanged.run();
      }
    }

    private void fail(String reason) {
      face.setProblem(reason);
      if (!hasWarned) {
        hasWarned = true;
        LOG.warn(
            "cannot reach the neighbour {}: {}; trying again every 5s", ends.neighbour(), reason);
      }
    }
  }
}
