package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.pipeline.FibForwarding.SendMode;
import cairn.forwarder.core.plugin.hosting.HostedForwarding;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.NextHop;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.forwarding.Discovery;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.Upstream;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A PIT entry as its forwarding strategy sees it, with the actions that the strategy may take. */
final class PendingInterestView implements PendingInterest {
  private final FibForwarding fibForwarding;
  private final HostedForwarding strategy;
  private final PitEntry entry;

  /** The request being decided on. When it is null, any waiting request may be sent. */
  private @Nullable InRecord request;

  private @Nullable List<NextHop> hops;
  private @Nullable Name dataName;
  private byte @Nullable [] announcement;
  private boolean joins;
  private boolean acted;

  PendingInterestView(FibForwarding fibForwarding, HostedForwarding strategy, PitEntry entry) {
    this.fibForwarding = fibForwarding;
    this.strategy = strategy;
    this.entry = entry;
  }

  /** Lets the strategy decide on a request, and returns whether it held the request back. */
  boolean decide(InRecord arrived, List<NextHop> nextHops, boolean mayJoin) {
    request = arrived;
    hops = nextHops;
    joins = mayJoin;
    if (!strategy.onInterest(this) && !acted) {
      fibForwarding.fallback().onInterest(this);
    }
    boolean isHeld = !acted && (joins || !upstreams().isEmpty());
    request = null;
    hops = null;
    joins = false;
    return isHeld;
  }

  void onData(Name name, LinkHeaders headers) {
    dataName = name;
    announcement = headers.announcement;
  }

  /** The face as an upstream, with its cost if it is a next hop and 0 otherwise. */
  Upstream upstreamOf(Face face) {
    NextHop hop = NextHop.find(nextHops(), face);
    return hop == null ? new NextHop(face, 0) : hop;
  }

  private List<NextHop> nextHops() {
    return hops == null ? fibForwarding.nextHops(entry.interest()) : hops;
  }

  @Override
  public Name name() {
    return entry.interest().name().withoutDigest();
  }

  @Override
  public Name dataName() {
    return dataName == null ? name() : dataName;
  }

  @Override
  public Name routePrefix() {
    return fibForwarding.routePrefix(entry.interest());
  }

  @Override
  public long downstream() {
    long latest = 0;
    for (InRecord in = entry.firstIn(); in != null; in = in.next()) {
      latest = in.face().id();
    }
    return latest;
  }

  @Override
  public List<Upstream> upstreams() {
    List<NextHop> all = nextHops();
    for (int i = 0; i < all.size(); i++) {
      if (requestFor(all.get(i).face()) == null) {
        return List.copyOf(all.stream().filter(hop -> requestFor(hop.face()) != null).toList());
      }
    }
    // The FIB's lists are immutable, so this copies nothing.
    return List.copyOf(all);
  }

  @Override
  public Attempt attempt(Upstream upstream) {
    OutRecord out = entry.outTo(faceOf(upstream));
    if (out == null) {
      return Attempt.UNTRIED;
    } else if (out.isLost() || !out.face().isUp()) {
      return Attempt.LOST;
    } else if (out.expiresAt() <= strategy.now()) {
      return Attempt.EXPIRED;
    }
    return out.isNacked() ? Attempt.NACKED : Attempt.AWAITED;
  }

  @Override
  public int nackReason(Upstream upstream) {
    OutRecord out = entry.outTo(faceOf(upstream));
    return out == null ? LinkHeaders.NOT_A_NACK : out.nackReason();
  }

  @Override
  public @Nullable Upstream neighbour(int router) {
    Face face = fibForwarding.neighbour(router);
    return face == null || requestFor(face) == null ? null : upstreamOf(face);
  }

  @Override
  public Discovery discovery() {
    return new RouteDiscovery(fibForwarding.context(), this, entry, announcement);
  }

  @Override
  public long sentAt(Upstream upstream) {
    OutRecord out = entry.outTo(faceOf(upstream));
    return out == null ? -1 : out.sentAt();
  }

  @Override
  public boolean isAwaited() {
    return entry.latestPending(strategy.now()) != null;
  }

  @Override
  public boolean isSuppressed() {
    OutRecord latest = entry.latestPending(strategy.now());
    return latest != null && strategy.suppression().holds(entry, latest, strategy.now());
  }

  @Override
  public boolean isSuppressed(Upstream upstream) {
    OutRecord out = entry.outTo(faceOf(upstream));
    return out != null && strategy.suppression().holds(out, strategy.now());
  }

  @Override
  public boolean canJoin() {
    return joins;
  }

  @Override
  public void send(Upstream upstream) {
    send(faceOf(upstream), SendMode.UNCHANGED);
  }

  @Override
  public void probe(Upstream upstream) {
    send(faceOf(upstream), SendMode.NEW_NONCE);
  }

  void send(Face face, SendMode mode) {
    InRecord sent = entry.isRemoved() ? null : requestFor(face);
    if (sent != null) {
      acted = true;
      fibForwarding.onOutgoingInterest(entry, sent, face, mode);
      OutRecord out = entry.outTo(face);
      if (out != null) {
        out.setWasNextHop(NextHop.find(nextHops(), face) != null);
      }
    }
  }

  @Override
  public void reject() {
    acted = true;
    for (InRecord in = entry.firstIn(); in != null && !entry.isRemoved(); in = in.next()) {
      if (request == null || request.equals(in)) {
        fibForwarding.rejectUnrouted(entry, in);
      }
    }
  }

  @Override
  public void passNacks() {
    if (!entry.isRemoved()) {
      fibForwarding.passNacks(entry);
    }
  }

  @Override
  public void drop() {
    acted = true;
    if (!entry.isRemoved()) {
      fibForwarding.drop(entry);
    }
  }

  @Override
  public void after(Duration delay, Runnable task) {
    strategy.after(
        delay,
        () -> {
          if (!entry.isRemoved() && !strategy.call(unused -> task.run()) && !isAwaited()) {
            fibForwarding.fallback().onInterest(this);
          }
        });
  }

  private @Nullable InRecord requestFor(Face face) {
    if (request == null) {
      return fibForwarding.requestFor(entry, face);
    }
    return FibForwarding.isEligible(face, request) ? request : null;
  }

  static Face faceOf(Upstream upstream) {
    return ((NextHop) upstream).face();
  }
}
