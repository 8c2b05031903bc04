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
 * Limits how many UDP faces have a socket of their own. At the limit, a new peer shares its
 * channel's socket. Once it has sent a few packets, it may take the socket of an on-demand face
 * that is unused or idle.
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
    if (isAtLimit() && (isPersistent(peer) || OnDemandFaceLimit.isInUse(peer.face()))) {
      makeRoom(isPersistent(peer));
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
    // The limit on files is read only when there are many sockets, because reading it slows
    // the start.
    return holders.size() >= limits.get(Limit.UDP_SOCKETS)
        || (holders.size() >= 4 * SAMPLE && holders.size() >= fileLimit.get());
  }

  private void makeRoom(boolean forPersistent) {
    for (UdpPeer holder : holders.stream().limit(SAMPLE).toList()) {
      holders.remove(holder);
      holders.add(holder);
      Face face = holder.face();
      boolean isQuiet = clock.now() - face.lastHeard() > QUIET_NANOS;
      if (!isPersistent(holder) && (forPersistent || isQuiet || !OnDemandFaceLimit.isInUse(face))) {
        holder.dropSocket();
        return;
      }
    }
  }

  private static boolean isPersistent(UdpPeer peer) {
    return peer.face().persistency() != Persistency.ON_DEMAND;
  }

  private static long halfOfOpenFiles() {
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
        ? system.getMaxFileDescriptorCount() / 2
        : Long.MAX_VALUE;
  }
}
