package cairn.tools.operations.bench;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.daemon.management.protocol.CommandSigner;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.operations.daemon.RouterOptions;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A load's consumers and producers, connected to a target. Each is one of the forwarder's own
 * faces, so it fragments and acknowledges as a router does. Only one thread may use it.
 */
final class Peers implements AutoCloseable {
  /** Receives the packets that belong to a pair. */
  interface Listener {
    void receive(Pair pair, Packet packet, LinkHeaders headers);
  }

  private static final int MAX_READS = 64;

  final List<Pair> pairs = new ArrayList<>();
  private final BenchLoad load;
  private final Target target;
  private final List<RouterOptions> routers;
  private final Routes routes;
  private final VirtualScheduler timers = new VirtualScheduler();
  private final FaceTable faces = new FaceTable(timers, new Counters(timers), new Limits());
  private final Selector selector = Selector.open();
  private final List<PeerSocket> streams = new ArrayList<>();
  private final List<PeerSocket> ready = new ArrayList<>();
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
  private final long startNanos = System.nanoTime();

  Peers(BenchLoad load, Target target, List<RouterOptions> routers) throws IOException {
    this.load = load;
    this.target = target;
    this.routers = routers;
    this.routes = new Routes(routers, load.topology);
  }

  /** Opens the sockets, and routes a prefix under this one to each producer. */
  void join(Name prefix, Listener listener) throws IOException {
    for (int index = 0; index < load.pairs; index++) {
      Name own = prefix.appendNumber(Tlv.GENERIC, index);
      PacketTemplates packets = new PacketTemplates(own, load);
      pairs.add(load.topology.isUdp() ? overUdp(index, packets) : overStreams(packets));
    }
    faces.deliverTo(
        (face, packet, headers) -> {
          Pair pair = pairs.get((int) (face.id() - FaceTable.FIRST_ORDINARY_ID) / 2);
          if (!headers.isNack() && pair.packets.matches(packet)) {
            listener.receive(pair, packet, headers);
          }
        });
  }

  private Pair overUdp(int index, PacketTemplates packets) throws IOException {
    return new Pair(udpFace(2 * index, null), udpFace(2 * index + 1, packets.prefix), packets);
  }

  private Face udpFace(int index, @Nullable Name served) throws IOException {
    int port = target.firstPeerPort() == 0 ? 0 : target.firstPeerPort() + index;
    PeerSocket socket = PeerSocket.udp(port, target.address(0), selector);
    Face face = faces.add(FaceSpec.datagram(target.label(), ""), Persistency.PERMANENT, socket);
    if (load.topology.hasVeth()) {
      face.link().setMtu(load.topology.mtu());
      face.link().setReliability(true);
    }
    routes.add(0, socket.localAddress(), served);
    return face;
  }

  private Pair overStreams(PacketTemplates packets) throws IOException {
    int last = routers.size() - 1;
    // A domain makes its own faces and routes.
    boolean isDomain =
        load.topology == BenchLoad.Topology.DOMAIN && Contender.isCairn(target.label());
    for (int router = 0; router < last && !isDomain; router++) {
      routes.add(router, target.address(router + 1), packets.prefix);
      routes.add(router + 1, target.address(router), null);
    }
    Pair pair = new Pair(streamFace(0), streamFace(last), packets);
    register(pair.producer, packets.prefix, routers.get(last));
    return pair;
  }

  private Face streamFace(int router) throws IOException {
    SocketAddress address =
        load.topology == BenchLoad.Topology.TCP
            ? target.address(router)
            : routers.get(router).address();
    if (load.topology != BenchLoad.Topology.TCP && !(address instanceof UnixDomainSocketAddress)) {
      throw new InputException("the unix load needs the router's Unix socket; give it as --router");
    }
    PeerSocket socket = PeerSocket.stream(address, selector);
    streams.add(socket);
    return faces.add(FaceSpec.local(target.label()), Persistency.PERMANENT, socket);
  }

  /**
   * Registers a prefix over the producer's own connection, as the id of its face is not known
   * elsewhere.
   */
  private void register(Face producer, Name prefix, RouterOptions router) throws IOException {
    List<Packet> replies = new ArrayList<>();
    faces.deliverTo((face, packet, headers) -> replies.add(packet));
    InterestBuilder command =
        new CommandSigner()
            .sign(
                Commands.local("rib/register"),
                new ControlParameters().with(ControlField.NAME, prefix),
                router.identity().<Signer>map(Identity::key).orElse(Signer.DIGEST),
                System.currentTimeMillis());
    producer.send(command.nonce(prefix.hashCode()).build(), new LinkHeaders());
    long deadline = now() + TimeUnit.MILLISECONDS.toNanos(Interest.DEFAULT_LIFETIME_MILLIS);
    while (replies.isEmpty() && now() < deadline) {
      poll(true);
    }
    if (replies.isEmpty()
        || !(replies.get(0) instanceof Data reply)
        || ControlResponse.decode(reply.content()).code() != ControlResponse.OK) {
      throw new FailureException(target.label() + " did not register the producer's prefix");
    }
  }

  /** Returns the time in nanoseconds, which is always positive. */
  long now() {
    return System.nanoTime() - startNanos;
  }

  /** Reads what has arrived, after waiting for at most a millisecond. */
  void poll(boolean mayWait) throws IOException {
    Consumer<SelectionKey> markReady = key -> ready.add((PeerSocket) key.attachment());
    if (mayWait) {
      selector.select(markReady, 1);
    } else {
      selector.selectNow(markReady);
    }
    timers.runUntil(now());
    for (PeerSocket socket : ready) {
      socket.read(buffer, Math.min(load.window, MAX_READS));
    }
    ready.clear();
    for (PeerSocket socket : streams) {
      socket.flush();
    }
  }

  @Override
  public void close() throws IOException {
    try (selector) {
      routes.close();
    } finally {
      faces.all().forEach(Face::close);
    }
  }
}
