package cairn.forwarder.daemon.transport.udp;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.daemon.transport.OnDemandFaceLimit;
import cairn.forwarder.daemon.transport.Platform;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.base.Suppliers;
import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Bounds the sockets of UDP faces. Past the limit a peer shares its channel's socket, until it has
 * shown some use and can take that of one that has not, or has gone quiet.
 */
public final class UdpSocketQuota {
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final int SAMPLE = 16;

  private final Scheduler clock;
  private final Limits limits;
  private final Counters counters;
  private final Set<UdpPeer> holders = new LinkedHashSet<>();

  /** Half of the files that the process may open, which leaves the rest to connections. */
  private final Supplier<Long> fileLimit = Suppliers.memoize(UdpSocketQuota::halfOfOpenFiles);

  public UdpSocketQuota(Scheduler clock, Limits limits, Counters counters) {
    this.clock = clock;
    this.limits = limits;
    this.counters = counters;
  }

  /** Whether the peer may open a socket, which then counts until it is released. */
  boolean admit(UdpPeer peer) {
    if (!Platform.EPOLL) {
      return false;
    }
    if (isAtLimit() && (isLasting(peer) || OnDemandFaceLimit.isRegular(peer.face()))) {
      makeRoom(isLasting(peer));
    }
    if (isAtLimit()) {
      counters.warn(
          Counter.UDP_SOCKETS_FULL, () -> peer.face() + " shares a socket, at limits.udp-sockets");
      return false;
    }
    return holders.add(peer);
  }

  void release(UdpPeer peer) {
    holders.remove(peer);
  }

  private boolean isAtLimit() {
    // Asking the system loads classes that a router with a few faces can start without.
    return holders.size() >= limits.get(Limit.UDP_SOCKETS)
        || (holders.size() >= 4 * SAMPLE && holders.size() >= fileLimit.get());
  }

  private void makeRoom(boolean forLasting) {
    for (UdpPeer holder : holders.stream().limit(SAMPLE).toList()) {
      holders.remove(holder);
      holders.add(holder);
      Face face = holder.face();
      boolean isQuiet = clock.now() - face.lastHeard() > QUIET_NANOS;
      if (!isLasting(holder) && (forLasting || isQuiet || !OnDemandFaceLimit.isRegular(face))) {
        holder.dropSocket();
        return;
      }
    }
  }

  private static boolean isLasting(UdpPeer peer) {
    return peer.face().persistency() != Persistency.ON_DEMAND;
  }

  private static long halfOfOpenFiles() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
        ? system.getMaxFileDescriptorCount() / 2
        : Long.MAX_VALUE;
  }
}
