package cairn.forwarder.daemon.transport.linux;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.unix.Socket;
import io.netty.channel.unix.UnixChannel;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Reads and sets the socket options of Linux that Netty has no methods for. */
public final class LinuxSockets {
  private static final int SOL_IP = 0;
  private static final int SOL_SOCKET = 1;
  private static final int SOL_TCP = 6;
  private static final int SOL_UDP = 17;
  private static final int SOL_IPV6 = 41;
  private static final int IP_MTU_DISCOVER = 10;
  private static final int IP_MTU = 14;
  private static final int IPV6_MTU_DISCOVER = 23;
  private static final int IPV6_MTU = 24;
  private static final int PMTUDISC_DONT = 0;
  private static final int SO_MEMINFO = 55;
  private static final int TCP_INFO = 11;
  private static final int UDP_SEGMENT = 103;

  /** Where {@code SK_MEMINFO_WMEM_ALLOC} and {@code tcpi_notsent_bytes} lie in their structures. */
  private static final int WMEM_ALLOC_AT = 8;

  private static final int NOTSENT_BYTES_AT = 144;

  private static final int IPV4_AND_UDP_HEADERS = 20 + 8;
  private static final int IPV6_AND_UDP_HEADERS = 40 + 8;

  private final ByteBuffer answer =
      ByteBuffer.allocateDirect(NOTSENT_BYTES_AT + Integer.BYTES).order(ByteOrder.nativeOrder());

  /**
   * Returns how many bytes the kernel holds unsent for the socket, or 0 if that is unknown. For TCP
   * this includes those that wait for the peer's window.
   */
  public long unsentBytes(Channel channel) {
    Socket socket = socketOf(channel);
    if (socket == null) {
      return 0;
    }
    return read(socket, SOL_SOCKET, SO_MEMINFO, WMEM_ALLOC_AT)
        + (channel instanceof SocketChannel
            ? read(socket, SOL_TCP, TCP_INFO, NOTSENT_BYTES_AT)
            : 0);
  }

  private long read(Socket socket, int level, int option, int at) {
    answer.clear().putInt(at, 0).limit(at + Integer.BYTES);
    try {
      socket.getRawOpt(level, option, answer);
      return answer.getInt(at);
    } catch (IOException | ChannelException e) {
      return 0;
    }
  }

  /** The largest datagram that a connected socket's route carries in one IP packet. */
  public static OptionalInt routeMtu(Channel channel, InetAddress peer) {
    Socket socket = socketOf(channel);
    try {
      return socket == null
          ? OptionalInt.empty()
          : OptionalInt.of(
              peer instanceof Inet4Address
                  ? socket.getIntOpt(SOL_IP, IP_MTU) - IPV4_AND_UDP_HEADERS
                  : socket.getIntOpt(SOL_IPV6, IPV6_MTU) - IPV6_AND_UDP_HEADERS);
    } catch (IOException | ChannelException e) {
      return OptionalInt.empty();
    }
  }

  /** Turns "don't fragment" off, because a hop with a smaller MTU may drop datagrams silently. */
  public static void allowFragments(Channel channel, InetAddress local) throws IOException {
    Socket socket = socketOf(channel);
    if (socket != null) {
      socket.setIntOpt(SOL_IP, IP_MTU_DISCOVER, PMTUDISC_DONT);
      if (local instanceof Inet6Address) {
        socket.setIntOpt(SOL_IPV6, IPV6_MTU_DISCOVER, PMTUDISC_DONT);
      }
    }
  }

  /** Has the kernel cut each later write into datagrams of that size; 0 for none. */
  public static void segmentBy(Socket socket, int size) throws IOException {
    socket.setIntOpt(SOL_UDP, UDP_SEGMENT, size);
  }

  /** Lets one read bring a run of datagrams (UDP receive offload), if the kernel can. */
  public static void receiveRuns(EpollDatagramChannel channel) {
    try {
      channel.config().setUdpGro(true);
    } catch (ChannelException e) {
      // Before Linux 5.0 they come one by one.
    }
  }

  public static @Nullable Socket socketOf(Channel channel) {
    return channel instanceof UnixChannel unix
            && unix.fd() instanceof Socket socket
            && socket.isOpen()
        ? socket
        : null;
  }
}
