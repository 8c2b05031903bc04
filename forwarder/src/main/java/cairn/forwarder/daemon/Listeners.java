package cairn.forwarder.daemon;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.Listener;
import cairn.forwarder.daemon.transport.OnDemandFaceLimit;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.ethernet.EthernetDevices;
import cairn.forwarder.daemon.transport.stream.StreamListener;
import cairn.forwarder.daemon.transport.udp.MulticastChannel;
import cairn.forwarder.daemon.transport.udp.UdpChannel;
import cairn.forwarder.daemon.transport.udp.UdpSocketQuota;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.input.FailureException;
import io.netty.channel.ChannelException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sockets that a router listens on. A reload changes them all or none. {@link #listenerFor}
 * chooses the kind of listener for each address.
 */
final class Listeners {
  private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);

  final EthernetDevices ethernet;
  final UdpSocketQuota udpQuota;

  /** The one limit on the on-demand faces of all datagram protocols. */
  final OnDemandFaceLimit datagramLimit;

  private final SocketContext shared;
  private final Map<Protocol, OnDemandFaceLimit> connectionLimits = new EnumMap<>(Protocol.class);
  private final Map<Endpoint, Listener> open = new LinkedHashMap<>();

  Listeners(SocketContext shared) {
    this.shared = shared;
    this.udpQuota = new UdpSocketQuota(shared.loop, shared.limits, shared.counters);
    this.datagramLimit = new OnDemandFaceLimit(shared, Limit.UDP_FACES, Counter.UDP_FACES_FULL);
    this.ethernet = new EthernetDevices(shared);
  }

  /** The limit on accepted connections. Each stream protocol has one of its own. */
  OnDemandFaceLimit connectionLimit(Protocol protocol) {
    return connectionLimits.computeIfAbsent(
        protocol,
        unused -> new OnDemandFaceLimit(shared, Limit.CONNECTIONS, Counter.CONNECTIONS_FULL));
  }

  List<Endpoint> endpoints() {
    return List.copyOf(open.keySet());
  }

  <T extends Listener> Stream<T> ofType(Class<T> type) {
    return open.values().stream().filter(type::isInstance).map(type::cast);
  }

  /**
   * Listens on exactly these. If one cannot be opened, it restores the earlier sockets and throws
   * {@link FailureException}.
   */
  void changeTo(List<Endpoint> wanted) {
    ethernet.followInterfaces();
    List<Endpoint> before = endpoints();
    before.stream().filter(old -> requireNonNull(open.get(old)).isStale()).forEach(this::close);
    List<Endpoint> leaving =
        before.stream().filter(old -> wanted.stream().noneMatch(old::isSameAs)).toList();
    try {
      // Sockets on new ports are opened before any is closed, so most failures disturb nothing.
      wanted.stream()
          .filter(next -> leaving.stream().noneMatch(next::sharesPortWith))
          .forEach(this::open);
      leaving.stream()
          .filter(old -> wanted.stream().anyMatch(old::sharesPortWith))
          .forEach(this::close);
      wanted.forEach(this::open);
    } catch (FailureException e) {
      endpoints().stream().filter(added -> !before.contains(added)).forEach(this::close);
      before.forEach(this::reopen);
      throw e;
    }
    leaving.forEach(this::close);
  }

  private void reopen(Endpoint endpoint) {
    try {
      open(endpoint);
    } catch (FailureException e) {
      LOG.error("{}", e.getMessage());
    }
  }

  private void open(Endpoint endpoint) {
    if (open.keySet().stream().anyMatch(endpoint::isSameAs)) {
      return;
    }
    try {
      open.put(endpoint, listenerFor(endpoint));
    } catch (IOException | ChannelException | UnsupportedOperationException e) {
      String reason =
          e instanceof AccessDeniedException ? "Permission denied" : EventLoop.reason(e);
      String message = "cannot listen on " + endpoint + ": " + reason + "; " + adviceFor(reason);
      if (!endpoint.isOptional()) {
        throw new FailureException(message, e);
      }
      LOG.warn("{}", message);
    }
  }

  private Listener listenerFor(Endpoint endpoint) throws IOException {
    FaceUri uri = endpoint.uri();
    return switch (uri.protocol()) {
      case UDP ->
          endpoint.isMulticast()
              ? new MulticastChannel(shared, endpoint)
              : new UdpChannel(shared, udpQuota, uri.resolve(), datagramLimit);
      case ETHER, DEV -> ethernet.listen(endpoint, datagramLimit);
      case TCP, WS, UNIX -> new StreamListener(shared, uri, connectionLimit(uri.protocol()));
    };
  }

  private static String adviceFor(String reason) {
    if (reason.contains("in use")) {
      return "stop the router or program that has it, or name another under 'listen' in the config";
    }
    if (reason.contains("Permission denied")) {
      return "run the router as a user who may, as with sudo, or name another under 'listen' in the config";
    }
    return reason.contains("assign")
        ? "name an address of this host under 'listen' in the config"
        : "check 'listen' in the config";
  }

  private void close(Endpoint endpoint) {
    Listener listener = open.remove(endpoint);
    if (listener != null) {
      listener.close();
    }
  }
}
