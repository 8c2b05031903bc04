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
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.input.Words;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A permanent face for each link of the domain, which a reload keeps unless the link changes. */
final class DomainFaces {
  /** What makes a link the same one as before. */
  private record Key(
      String neighbour,
      Protocol protocol,
      Optional<InetSocketAddress> own,
      Optional<InetSocketAddress> remote) {}

  private final FaceTable table;
  private final Sockets sockets;
  private final DialIn dialIn;
  private final Map<Key, Face> faces = new HashMap<>();

  DomainFaces(Router router, Sockets sockets) {
    this.table = router.faces();
    this.sockets = sockets;
    this.dialIn = new DialIn(table, router.scheduler(), router.counters());
  }

  /**
   * The face to each neighbour, by its number. Each is shown to {@code owner} as soon as it exists.
   *
   * @param addresses those of the links' ends that could be looked up, which the far ones must be
   */
  Map<Integer, Face> open(
      RouterConfig config, Map<FaceUri, InetSocketAddress> addresses, Consumer<Face> owner) {
    Map<Integer, Face> neighbours = new TreeMap<>();
    Map<Face, String> dialled = new HashMap<>();
    Map<String, Face> awaited = new HashMap<>();
    faces.values().removeIf(Face::isClosed);
    for (DomainLink link : config.links()) {
      String name = config.domain().orElseThrow().network().name(link.router());
      Key key =
          new Key(
              name,
              link.protocol(),
              link.own().map(addresses::get),
              link.remote().map(addresses::get));
      Face face = faces.computeIfAbsent(key, this::faceFor);
      owner.accept(face);
      neighbours.put(link.router(), face);
      if (link.own().isEmpty()) {
        dialled.put(face, name);
      } else if (link.remote().isEmpty()) {
        awaited.put(name, face);
      }
    }
    Optional<Membership> domain = config.domain();
    dialIn.follow(
        domain.map(in -> in.network().name(in.self())).orElse(""),
        domain.map(in -> in.keys().get(0)).orElse(DomainKey.PUBLIC),
        dialled,
        awaited);
    return neighbours;
  }

  private Face faceFor(Key link) {
    if (link.remote().isPresent()) {
      return sockets.openLink(link.protocol(), link.remote().get(), link.own().orElse(null));
    }
    String nowhere = Words.of(link.protocol()) + "4://0.0.0.0:0";
    int maxMtu = link.protocol() == Protocol.UDP ? Tlv.MAX_PACKET_SIZE : FaceSpec.UNLIMITED;
    Face face =
        table.add(
            new FaceSpec(nowhere, nowhere, false, false, maxMtu),
            Persistency.PERMANENT,
            frame -> {});
    face.setUp(false);
    face.setProblem("it has not dialled in");
    return face;
  }
}
