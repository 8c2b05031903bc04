package cairn.forwarder.transport;

import cairn.forwarder.face.Face;
import cairn.forwarder.face.FaceSpec;
import cairn.forwarder.face.Frame;
import cairn.forwarder.face.Persistency;
import cairn.forwarder.face.Transport;
import cairn.forwarder.transport.FaceUri.Protocol;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The faces that share one UDP socket, one for each peer's address. */
final class UdpChannel implements Listener {
  private final Wiring wiring;
  private final @Nullable Admission admission;
  private final UdpSocket socket;
  private final InetSocketAddress local;
  private final Map<InetSocketAddress, Face> faces = new HashMap<>();

  /** Without an admission, the socket only hears peers that it was asked to reach. */
  UdpChannel(Wiring wiring, InetSocketAddress address, @Nullable Admission admission)
      throws IOException {
    this.wiring = wiring;
    this.admission = admission;
    this.socket = new UdpSocket(wiring, address.getAddress(), this::receive);
    socket.bind(address);
    this.local =
        new InetSocketAddress(address.getAddress(), socket.channel().localAddress().getPort());
  }

  private void receive(InetSocketAddress sender, byte[] frame) {
    Face face = faces.get(sender);
    if (face == null) {
      if (admission == null || !admission.makeRoom()) {
        return;
      }
      face = addFace(sender, Persistency.ON_DEMAND);
      admission.add(face);
    }
    face.receive(frame);
  }

  /** How well this socket's address suits as the source for a peer; 0 if it cannot be. */
  int fitFor(InetAddress peer) {
    InetAddress own = local.getAddress();
    boolean sameFamily = own instanceof Inet4Address == peer instanceof Inet4Address;
    if (own.isAnyLocalAddress()) {
      return sameFamily || own instanceof Inet6Address ? 2 : 0;
    }
    if (!sameFamily || (own.isLoopbackAddress() && !peer.isLoopbackAddress())) {
      return 0;
    }
    return own.isLoopbackAddress() == peer.isLoopbackAddress() ? 3 : 1;
  }

  boolean isBoundTo(InetSocketAddress address) {
    return local.equals(address)
        || (local.getPort() == address.getPort()
            && local.getAddress().isAnyLocalAddress()
            && address.getAddress().isLoopbackAddress()
            && fitFor(address.getAddress()) > 0);
  }

  @Nullable Face faceOf(InetSocketAddress peer) {
    return faces.get(peer);
  }

  Face addFace(InetSocketAddress peer, Persistency persistency) {
    boolean viaDualStack =
        peer.getAddress() instanceof Inet4Address && local.getAddress() instanceof Inet6Address;
    FaceUri localUri =
        viaDualStack
            ? new FaceUri(Protocol.UDP, 4, "0.0.0.0", local.getPort())
            : FaceUri.of(Protocol.UDP, local);
    FaceSpec spec =
        FaceSpec.datagram(FaceUri.of(Protocol.UDP, peer).toString(), localUri.toString());
    Face face = wiring.addFace(spec, persistency, new Peer(peer));
    faces.put(peer, face);
    return face;
  }

  @Override
  public void close() {
    List.copyOf(faces.values()).forEach(Face::close);
    socket.close();
  }

  private final class Peer implements Transport {
    private final InetSocketAddress address;

    Peer(InetSocketAddress address) {
      this.address = address;
    }

    @Override
    public void send(Frame frame) {
      socket.send(frame, address);
    }

    @Override
    public long queuedBytes() {
      return socket.queuedBytes();
    }

    @Override
    public void close() {
      faces.remove(address);
    }
  }
}
