package cairn.forwarder.daemon.transport.udp;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.daemon.transport.PeerAddress;
import cairn.forwarder.daemon.transport.SocketContext;
import com.google.common.collect.Sets;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * A socket for each of this host's IPv6 addresses, beside a channel's that is bound to them all.
 * Netty tells which address an IPv4 datagram was sent to; for IPv6 only its socket can.
 */
final class Ipv6Listeners {
  private static final long REFRESH_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final int MAX_ADDRESSES = 64;

  private final SocketContext shared;
  private final UdpChannel channel;
  private final int port;
  private final Map<PeerAddress, UdpSocket> sockets = new HashMap<>();
  private boolean isClosed;

  Ipv6Listeners(SocketContext shared, UdpChannel channel, int port) {
    this.shared = shared;
    this.channel = channel;
    this.port = port;
  }

  void start() {
    follow(hostAddresses());
  }

  private Set<PeerAddress> hostAddresses() {
    try {
      return NetworkInterface.networkInterfaces()
          .flatMap(NetworkInterface::inetAddresses)
          .filter(Inet6Address.class::isInstance)
          .limit(MAX_ADDRESSES)
          .map(address -> PeerAddress.of(new InetSocketAddress(address, port)))
          .collect(Collectors.toSet());
    } catch (SocketException e) {
      return Set.of();
    }
  }

  private void follow(Set<PeerAddress> addresses) {
    if (isClosed) {
      return;
    }
    List.copyOf(Sets.difference(sockets.keySet(), addresses))
        .forEach(gone -> requireNonNull(sockets.remove(gone)).close());
    // One that cannot be bound yet, as it is still being checked for duplicates, is tried again.
    addresses.forEach(
        own -> sockets.computeIfAbsent(own, key -> channel.openBeside(channel, key.address())));
    shared.loop.schedule(REFRESH_NANOS, () -> shared.loop.offload(this::refresh));
  }

  private void refresh() {
    Set<PeerAddress> addresses = hostAddresses();
    shared.loop.execute(() -> follow(addresses));
  }

  void close() {
    isClosed = true;
    sockets.values().forEach(UdpSocket::close);
  }
}
