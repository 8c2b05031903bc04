package cairn.forwarder.daemon;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.FaceDefaults;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.Listener;
import cairn.forwarder.daemon.transport.PeerAddress;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.stream.OutgoingTcp;
import cairn.forwarder.daemon.transport.stream.StreamListener;
import cairn.forwarder.daemon.transport.udp.MulticastChannel;
import cairn.forwarder.daemon.transport.udp.UdpChannel;
import cairn.forwarder.daemon.transport.udp.UdpPeer;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.net.InetAddresses;
import io.netty.channel.ChannelException;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A router's sockets. It listens where the config says, and opens faces to peers for the config and
 * for management. Only the router's thread may use it.
 */
public final class Sockets implements Dialer {
  private static final long LONGEST_SWEEP_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final long SHORTEST_SWEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final SocketContext shared;
  private final Listeners listeners;

  /**
   * Channels on random ports, by their local address, for peers that no listening socket can reach.
   */
  private final Map<InetAddress, UdpChannel> outbound = new HashMap<>();

  private final Map<PeerAddress, Face> outgoingTcp = new HashMap<>();

  /**
   * DNS has threads of its own, so that a name server that does not answer holds up no other work.
   */
  private final ExecutorService lookups;

  /** The sockets from {@link #listenOnFreePort}, which no config names and no reload closes. */
  private final List<Listener> onFreePorts = new ArrayList<>();

  private Scheduler.Scheduled sweep = () -> {};

  /** A face that {@code hasRoutes} is never closed to make room for a new peer. */
  public Sockets(
      EventLoop loop,
      FaceTable faces,
      Counters counters,
      Limits limits,
      Predicate<Face> hasRoutes) {
    shared = new SocketContext(loop, faces, counters, limits, hasRoutes);
    listeners = new Listeners(shared);
    lookups = Executors.newFixedThreadPool(4, loop.threadsNamed("cairn-lookup"));
  }

  /** Listens on just these, or throws a {@link FailureException} and changes nothing. */
  public void listenOn(List<Endpoint> endpoints) {
    listeners.changeTo(endpoints);
  }

  /** Also listens on a TCP or UDP port of 127.0.0.1 that the system chooses, and returns it. */
  int listenOnFreePort(Protocol protocol) {
    FaceUri uri = new FaceUri(protocol, 4, "127.0.0.1", 0);
    try {
      if (protocol == Protocol.UDP) {
        UdpChannel channel =
            new UdpChannel(shared, listeners.udpQuota, uri.resolve(), listeners.datagramLimit);
        onFreePorts.add(channel);
        return channel.port();
      }
      StreamListener listener =
          new StreamListener(shared, uri, listeners.connectionLimit(protocol));
      onFreePorts.add(listener);
      return listener.port();
    } catch (IOException | ChannelException e) {
      throw new FailureException("cannot listen on 127.0.0.1: " + EventLoop.reason(e), e);
    }
  }

  /** A setting that has changed is also applied to the faces that exist. */
  public void setDefaults(FaceDefaults defaults) {
    for (Face face : shared.faces.all()) {
      if (defaults.datagramMtu() != shared.defaults.datagramMtu()) {
        face.link().setMtu(defaults.datagramMtu());
      }
      if (defaults.datagramReliability() != shared.defaults.datagramReliability()) {
        face.link().setReliability(defaults.isReliable(face));
      }
      if (defaults.congestionMarking() != shared.defaults.congestionMarking()) {
        face.link().congestion().setEnabled(defaults.congestionMarking());
      }
    }
    shared.defaults = defaults;
    sweep.cancel();
    closeIdleFaces();
  }

  private void closeIdleFaces() {
    long timeout = shared.defaults.idleTimeout().toNanos();
    if (timeout > 0) {
      listeners.datagramLimit.closeSilentSince(shared.loop.now() - timeout);
      long period = Math.max(SHORTEST_SWEEP_NANOS, Math.min(timeout / 4, LONGEST_SWEEP_NANOS));
      sweep = shared.loop.schedule(period, this::closeIdleFaces);
    }
  }

  @Override
  public List<Endpoint> endpoints() {
    return listeners.endpoints();
  }

  @Override
  public Duration idleTimeout() {
    return shared.defaults.idleTimeout();
  }

  @Override
  public void open(FaceUri uri, Persistency persistency, Outcome outcome) {
    // This is an expression so that the compiler asks for a case for each new protocol.
    Runnable dial =
        switch (uri.protocol()) {
          case UDP, TCP ->
              () ->
                  resolve(
                      uri,
                      address -> open(uri.protocol(), address, persistency, outcome),
                      outcome::failed);
          case ETHER -> () -> listeners.ethernet.open(uri, persistency, outcome);
          case WS, UNIX, DEV -> () -> outcome.failed("the router only accepts such faces");
        };
    dial.run();
  }

  private void open(
      Protocol protocol, InetSocketAddress address, Persistency persistency, Outcome outcome) {
    Face existing = find(protocol, address);
    if (existing != null) {
      outcome.opened(existing, false);
    } else if (protocol == Protocol.UDP) {
      openUdp(address, persistency, outcome);
    } else {
      new OutgoingTcp(shared, address)
          .open(persistency, face -> connected(address, face, outcome), outcome::failed);
    }
  }

  private void connected(InetSocketAddress address, Face face, Outcome outcome) {
    Face existing = find(Protocol.TCP, address);
    if (existing != null) {
      face.close();
      outcome.opened(existing, false);
    } else {
      outgoingTcp.put(PeerAddress.of(address), face);
      outcome.opened(face, true);
    }
  }

  /**
   * Like {@link #open}, but the face is permanent. A TCP face exists at once, and is down until it
   * connects.
   */
  public void keepOpen(FaceUri uri, Outcome outcome) {
    if (uri.protocol() != Protocol.TCP) {
      open(uri, Persistency.PERMANENT, outcome);
      return;
    }
    resolve(
        uri,
        address -> {
          if (find(Protocol.TCP, address) == null) {
            connected(address, new OutgoingTcp(shared, address).openPermanent(), outcome);
          } else {
            open(uri.protocol(), address, Persistency.PERMANENT, outcome);
          }
        },
        outcome::failed);
  }

  /**
   * The permanent face for a link of the domain. It throws {@link FailureException} if there can be
   * none.
   *
   * @param own this router's end, which a UDP face sends from if the router listens there
   */
  public Face openLink(Protocol protocol, InetSocketAddress peer, @Nullable InetSocketAddress own) {
    if (protocol == Protocol.TCP) {
      return new OutgoingTcp(shared, peer, true).openPermanent();
    }
    try {
      UdpChannel channel =
          listeners
              .ofType(UdpChannel.class)
              .filter(each -> own != null && each.covers(own) && each.fitFor(peer.getAddress()) > 0)
              .findFirst()
              .orElse(null);
      InetAddress source = own == null || channel == null ? null : own.getAddress();
      channel = channel == null ? channelFor(peer) : channel;
      UdpPeer link = channel.peerAt(peer);
      if (link == null) {
        return channel.addPeer(peer, source, Persistency.PERMANENT).face();
      }
      if (source != null) {
        link.sendFrom(source);
      }
      return link.face();
    } catch (IOException | ChannelException | UnsupportedOperationException e) {
      throw new FailureException(
          "cannot reach the neighbour " + FaceUri.of(protocol, peer) + ": " + EventLoop.reason(e),
          e);
    }
  }

  /** Looks a host up off the router's thread, and calls one of the two back on it. */
  void resolve(FaceUri uri, Consumer<InetSocketAddress> next, Consumer<String> onFailure) {
    if (uri.isNumeric()) {
      lookUp(uri, next, onFailure).run();
    } else if (!lookups.isShutdown()) {
      lookups.execute(() -> shared.loop.execute(lookUp(uri, next, onFailure)));
    }
  }

  /**
   * Resolves the host, and returns the task that carries on with the result on the router's thread.
   */
  private static Runnable lookUp(
      FaceUri uri, Consumer<InetSocketAddress> next, Consumer<String> onFailure) {
    try {
      InetSocketAddress address = uri.resolve();
      return () -> next.accept(address);
    } catch (UnknownHostException e) {
      return () -> onFailure.accept("no address was found for " + uri.host());
    }
  }

  private @Nullable Face find(Protocol protocol, InetSocketAddress address) {
    if (protocol == Protocol.TCP) {
      outgoingTcp.values().removeIf(Face::isClosed);
      return outgoingTcp.get(PeerAddress.of(address));
    }
    Stream<@Nullable Face> candidates =
        address.getAddress().isMulticastAddress()
            ? listeners.ofType(MulticastChannel.class).map(group -> group.faceOf(address))
            : Stream.concat(listeners.ofType(UdpChannel.class), outbound.values().stream())
                .map(channel -> channel.peerAt(address))
                .map(peer -> peer == null ? null : peer.face());
    return candidates.filter(Objects::nonNull).findFirst().orElse(null);
  }

  private void openUdp(InetSocketAddress peer, Persistency persistency, Outcome outcome) {
    if (peer.getAddress().isMulticastAddress()) {
      outcome.failed("the router has not joined that group; name it under listen.multicast");
    } else {
      try {
        outcome.opened(channelFor(peer).addPeer(peer, null, persistency).face(), true);
      } catch (IOException | ChannelException | UnsupportedOperationException e) {
        outcome.failed(EventLoop.reason(e));
      }
    }
  }

  /**
   * Chooses the channel to send from. A listening one is best, because neighbours know a router by
   * its address and port.
   */
  private UdpChannel channelFor(InetSocketAddress address) throws IOException {
    InetAddress peer = address.getAddress();
    if (peer.isAnyLocalAddress()
        || listeners.ofType(UdpChannel.class).anyMatch(channel -> channel.isBoundTo(address))) {
      throw new IOException("that is this router's own address");
    }
    Optional<UdpChannel> listening =
        listeners
            .ofType(UdpChannel.class)
            .filter(channel -> channel.fitFor(peer) > 0)
            .max(Comparator.comparingInt(channel -> channel.fitFor(peer)));
    if (listening.isPresent()) {
      return listening.get();
    }
    InetAddress source =
        peer.isLoopbackAddress()
            ? InetAddresses.forString(peer instanceof Inet4Address ? "127.0.0.1" : "::1")
            : UdpChannel.anyAddressLike(peer);
    UdpChannel channel = outbound.get(source);
    if (channel == null) {
      channel = new UdpChannel(shared, listeners.udpQuota, new InetSocketAddress(source, 0), null);
      outbound.put(source, channel);
    }
    return channel;
  }

  /** Stops listening, and removes any socket file. */
  public void close() {
    sweep.cancel();
    lookups.shutdownNow();
    listeners.changeTo(List.of());
    onFreePorts.forEach(Listener::close);
    outbound.values().forEach(UdpChannel::close);
  }
}
