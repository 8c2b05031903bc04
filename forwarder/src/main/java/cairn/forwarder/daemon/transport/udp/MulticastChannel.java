package cairn.forwarder.daemon.transport.udp;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.face.Transport;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.Listener;
import cairn.forwarder.daemon.transport.Platform;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.packet.Tlv;
import io.netty.channel.ChannelException;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import org.jspecify.annotations.Nullable;

/** One face for everyone in a UDP multicast group on one interface. */
public final class MulticastChannel implements Listener, UdpSocket.Owner {
  private final InetSocketAddress group;
  private final UdpSocket socket;
  private final Face face;
  private final NetworkInterface device;

  public MulticastChannel(SocketContext shared, Endpoint endpoint) throws IOException {
    NetworkInterface found = NetworkInterface.getByName(endpoint.networkInterface());
    if (found == null) {
      throw new IOException("this host has no such interface with an address");
    }
    device = found;
    InetAddress address = endpoint.uri().resolve().getAddress();
    boolean isV4 = address instanceof Inet4Address;
    InetAddress own =
        device
            .inetAddresses()
            .filter(candidate -> candidate instanceof Inet4Address == isV4)
            .findFirst()
            .orElseThrow(() -> new IOException("the interface has no address of that IP version"));
    int port = endpoint.uri().port();
    group =
        new InetSocketAddress(
            isV4
                ? address
                : Inet6Address.getByAddress(null, address.getAddress(), device.getIndex()),
            port);
    socket = new UdpSocket(shared, address, this);
    join();
    FaceSpec spec =
        new FaceSpec(
            endpoint.uri().toString(),
            FaceUri.of(Protocol.UDP, new InetSocketAddress(own, port)).toString(),
            false,
            true,
            Tlv.MAX_PACKET_SIZE);
    face = shared.addFace(spec, Persistency.PERMANENT, new ToGroup());
  }

  private void join() throws IOException {
    DatagramChannel channel = socket.channel();
    channel.config().setReuseAddress(true);
    // Only Linux sends from a socket that is bound to a group.
    socket.bind(Platform.EPOLL ? group : new InetSocketAddress(group.getPort()));
    try {
      if (Platform.EPOLL && group.getAddress() instanceof Inet4Address) {
        // Otherwise the socket would also receive from every other interface that has joined the
        // group.
        channel.config().setOption(EpollChannelOption.IP_MULTICAST_ALL, false);
      }
      channel.config().setNetworkInterface(device);
      channel.config().setLoopbackModeDisabled(true);
    } catch (ChannelException e) {
      socket.close();
      throw new IOException(EventLoop.reason(e), e);
    }
    EventLoop.check(channel.joinGroup(group, device));
  }

  @Override
  public void onRoom() {
    face.resume();
  }

  @Override
  public void receive(DatagramPacket datagram, byte[] frame) {
    InetSocketAddress sender = datagram.sender();
    face.receive(frame, (long) sender.getAddress().hashCode() << 16 | sender.getPort());
  }

  public @Nullable Face faceOf(InetSocketAddress address) {
    return group.equals(address) && !face.isClosed() ? face : null;
  }

  @Override
  public boolean isStale() {
    try {
      NetworkInterface now = NetworkInterface.getByName(device.getName());
      return now != null && now.getIndex() != device.getIndex();
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() {
    face.close();
  }

  private final class ToGroup implements Transport {
    @Override
    public void send(Frame frame) {
      socket.writer.add(frame, group);
    }

    @Override
    public boolean isFull() {
      return socket.writer.isFull();
    }

    @Override
    public long queuedBytes() {
      return socket.writer.queuedBytes();
    }

    @Override
    public void close() {
      socket.close();
    }
  }
}
