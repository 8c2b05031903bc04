package cairn.forwarder.daemon.transport.udp;

import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.Listener;
import cairn.forwarder.daemon.transport.OnDemandFaceLimit;
import cairn.forwarder.daemon.transport.PeerAddress;
import cairn.forwarder.daemon.transport.Platform;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.TlvFramer;
import cairn.forwarder.util.accounting.Counter;
import com.google.common.net.InetAddresses;
import io.netty.channel.ChannelException;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One UDP port, with a face for each peer's address. The channel's own socket receives from new
 * peers. A known peer usually gets a connected socket on the same port; see {@link UdpPeer}.
 */
public final class UdpChannel implements Listener, UdpSocket.Owner {
  private static final Logger LOG = LoggerFactory.getLogger(UdpChannel.class);

  final UdpSocketQuota quota;

  private final SocketContext shared;
  private final @Nullable OnDemandFaceLimit faceLimit;
  private final UdpSocket socket;
  private final InetSocketAddress local;
  private final Ipv6Listeners ipv6;
  private final Map<PeerAddress, UdpPeer> peers = new HashMap<>();

  /**
   * If {@code faceLimit} is null, it makes no face for an unknown peer, and serves only those that
   * the router adds.
   */
  public UdpChannel(
      SocketContext shared,
      UdpSocketQuota quota,
      InetSocketAddress address,
      @Nullable OnDemandFaceLimit faceLimit)
      throws IOException {
    this.shared = shared;
    this.quota = quota;
    this.faceLimit = faceLimit;
    InetAddress own = address.getAddress();
    this.socket = new UdpSocket(shared, own, this);
    boolean hasManyAddresses = Platform.EPOLL && own.isAnyLocalAddress() && faceLimit != null;
    if (hasManyAddresses) {
      socket.channel().config().setOption(EpollChannelOption.IP_RECVORIGDSTADDR, true);
    }
    socket.bind(address);
    this.local = new InetSocketAddress(own, socket.channel().localAddress().getPort());
    this.ipv6 = new Ipv6Listeners(shared, this, local.getPort());
    if (hasManyAddresses && own instanceof Inet6Address) {
      ipv6.start();
    }
  }

  @Override
  public void receive(DatagramPacket datagram, byte[] frame) {
    InetAddress recipient = datagram.recipient().getAddress();
    InetAddress asked =
        recipient.isAnyLocalAddress() || recipient.isMulticastAddress() ? null : recipient;
    UdpPeer peer = peers.get(PeerAddress.of(datagram.sender()));
    if (peer == null) {
      if (frame.length == 0 || !TlvFramer.isPacketType(frame[0])) {
        shared.counters.warn(
            Counter.MALFORMED,
            () ->
                "dropped a datagram from "
                    + FaceUri.of(Protocol.UDP, datagram.sender())
                    + ": it is not NDN");
        return;
      } else if (faceLimit == null || !faceLimit.makeRoom()) {
        return;
      }
      peer = addPeer(datagram.sender(), asked, Persistency.ON_DEMAND);
      faceLimit.add(peer.face());
    }
    peer.receiveShared(frame, asked);
  }

  @Override
  public void onRoom() {
    List.copyOf(peers.values()).forEach(UdpPeer::onRoom);
  }

  /** The writer for the peers that have no socket of their own. */
  DatagramWriter sharedWriter() {
    return socket.writer;
  }

  /** Opens a socket on this port that is connected to one peer, or returns null if that fails. */
  @Nullable UdpSocket connect(
      UdpSocket.Owner owner, @Nullable InetAddress source, InetSocketAddress peer) {
    InetAddress own = source == null ? local.getAddress() : source;
    if (own.isAnyLocalAddress()) {
      own = anyAddressLike(peer.getAddress());
    }
    UdpSocket sibling = openOnSamePort(owner, new InetSocketAddress(own, local.getPort()));
    if (sibling != null && !sibling.channel().connect(peer).isSuccess()) {
      sibling.close();
      return null;
    }
    return sibling;
  }

  /**
   * Opens another socket on this port, or returns null. Address reuse is on only while it binds, so
   * no other process can share the port.
   */
  @Nullable UdpSocket openOnSamePort(UdpSocket.Owner owner, InetSocketAddress address) {
    try {
      UdpSocket sibling = new UdpSocket(shared, address.getAddress(), owner);
      sibling.channel().config().setReuseAddress(true);
      socket.channel().config().setReuseAddress(true);
      try {
        sibling.bind(address);
      } finally {
        socket.channel().config().setReuseAddress(false);
      }
      return sibling;
    } catch (IOException | ChannelException e) {
      LOG.debug("no socket on {}: {}", address, EventLoop.reason(e));
      return null;
    }
  }

  public static InetAddress anyAddressLike(InetAddress address) {
    return InetAddresses.forString(address instanceof Inet4Address ? "0.0.0.0" : "::");
  }

  /**
   * Rates this channel's address as the source for a peer. Higher is better, and 0 means that it
   * cannot reach the peer.
   */
  public int fitFor(InetAddress peer) {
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

  public boolean isBoundTo(InetSocketAddress address) {
    return local.equals(address)
        || (local.getPort() == address.getPort()
            && local.getAddress().isAnyLocalAddress()
            && address.getAddress().isLoopbackAddress()
            && fitFor(address.getAddress()) > 0);
  }

  /** Whether a face on this channel can send from that address. */
  public boolean covers(InetSocketAddress own) {
    return PeerAddress.of(local).equals(PeerAddress.of(own))
        || (local.getPort() == own.getPort()
            && local.getAddress().isAnyLocalAddress()
            && fitFor(own.getAddress()) > 0);
  }

  public @Nullable UdpPeer peerAt(InetSocketAddress address) {
    return peers.get(PeerAddress.of(address));
  }

  void forget(InetSocketAddress address) {
    peers.remove(PeerAddress.of(address));
  }

  public UdpPeer addPeer(
      InetSocketAddress peer, @Nullable InetAddress source, Persistency persistency) {
    boolean viaDualStack =
        peer.getAddress() instanceof Inet4Address && local.getAddress() instanceof Inet6Address;
    FaceUri localUri =
        viaDualStack
            ? new FaceUri(Protocol.UDP, 4, "0.0.0.0", local.getPort())
            : FaceUri.of(Protocol.UDP, local);
    FaceSpec spec =
        FaceSpec.datagram(FaceUri.of(Protocol.UDP, peer).toString(), localUri.toString());
    UdpPeer added = new UdpPeer(shared, this, peer, source);
    peers.put(PeerAddress.of(peer), added);
    shared.addFace(spec, persistency, added);
    return added;
  }

  @Override
  public void close() {
    List.copyOf(peers.values()).forEach(peer -> peer.face().close());
    ipv6.close();
    socket.close();
  }

  public int port() {
    return local.getPort();
  }
}
