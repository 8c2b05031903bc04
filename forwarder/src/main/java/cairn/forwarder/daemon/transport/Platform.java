package cairn.forwarder.daemon.transport;

import io.netty.channel.Channel;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.spi.SelectorProvider;

/** Creates Netty's channels: native epoll ones on Linux, and Java's NIO ones elsewhere. */
public final class Platform {
  public static final boolean EPOLL = Epoll.isAvailable();

  private Platform() {}

  static IoHandlerFactory ioHandlers() {
    return EPOLL ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
  }

  public static DatagramChannel udp(InetAddress local) {
    return EPOLL
        ? new EpollDatagramChannel(familyOf(local))
        : new NioDatagramChannel(familyOf(local));
  }

  public static Channel tcpServer(InetAddress local) {
    return EPOLL
        ? new EpollServerSocketChannel(familyOf(local))
        : new NioServerSocketChannel(SelectorProvider.provider(), familyOf(local));
  }

  public static Channel tcp() {
    return EPOLL ? new EpollSocketChannel() : new NioSocketChannel();
  }

  public static Channel unixServer() {
    return EPOLL ? new EpollServerDomainSocketChannel() : new NioServerDomainSocketChannel();
  }

  public static SocketAddress unixAddress(String path) {
    return EPOLL ? new DomainSocketAddress(path) : UnixDomainSocketAddress.of(path);
  }

  private static SocketProtocolFamily familyOf(InetAddress address) {
    return address instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
  }
}
