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
 * Opens a socket on each of this host's IPv6 addresses, for a channel that listens on all of them.
 * A reply must come from the address that the peer sent to. Netty reports that address only for
 * IPv4, so for IPv6 it is known by which socket received the datagram.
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
    // An address that is still in duplicate address detection cannot be bound, and is tried at
    // the next refresh.
    addresses.forEach(
        own -> sockets.computeIfAbsent(own, key -> channel.openOnSamePort(channel, key.address())));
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
