package cairn.forwarder.core.face;

import cairn.forwarder.core.link.FaceCounters;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.LinkService;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.time.Scheduler;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One peer of the router, which may be an application, another forwarder or a multicast group. As
 * in NFD, a face is a {@link Transport}, which carries frames, and a {@link LinkService}, which
 * turns them into packets. This class holds who the peer is and whether it can be reached.
 */
public final class Face {
  /** The largest frame that crosses any IPv6 path, and nearly any other, in one IP packet. */
  public static final int SAFE_MTU = 1232;

  /** How long a peer counts as unreachable after an ICMP error, unless it is heard from. */
  static final long UNREACHABLE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final FaceTable table;
  private final Scheduler clock;
  private final long id;
  private final LinkService link;
  private @Nullable InterestPacer pacer;
  private FaceSpec spec;
  private Transport transport;
  private Persistency persistency;
  private boolean neighbour;
  private int router = Steering.NOBODY;
  private boolean up = true;
  private boolean closed;
  private long lastHeard;
  private long unreachableUntil;
  private long peerDownUntil = Long.MIN_VALUE;
  private String problem = "";

  Face(FaceTable table, long id, FaceSpec spec, Persistency persistency, Transport transport) {
    this.table = table;
    this.clock = table.links.scheduler;
    this.id = id;
    this.spec = spec;
    this.persistency = persistency;
    this.transport = transport;
    this.lastHeard = clock.now();
    this.link =
        new LinkService(
            table.links, id, new LinkOwner(), transport, spec.maxMtu(), spec.isMultiAccess());
  }

  /** Takes a frame from the transport, and keeps the array. A bad frame is dropped and counted. */
  public void receive(byte[] frame) {
    receive(frame, 0);
  }

  /** Takes a frame on a multi-access face. {@code source} keeps the senders' fragments apart. */
  public void receive(byte[] frame, long source) {
    if (!closed) {
      link.receive(frame, source);
    }
  }

  /** Sends a packet if the face is up. This may change {@code headers}. */
  public void send(Packet packet, LinkHeaders headers) {
    if (!isUp()) {
      return;
    }
    boolean isReserved = false;
    if (pacer != null && (packet instanceof Data || headers.isNack())) {
      pacer.onAnswer();
      isReserved = true;
    }
    link.send(packet, headers, isReserved);
  }

  /** A transport that was full calls this when it has room again. */
  public void resume() {
    if (isUp()) {
      link.resume();
      if (pacer != null) {
        pacer.wake();
      }
    }
  }

  /** Slows down an application that reads slowly, instead of dropping its Data. */
  public void paceInterests() {
    pacer = new InterestPacer(this, table);
  }

  /** Closes the transport and removes the face, with its routes. */
  public void close() {
    if (!closed) {
      transport.close();
      remove();
    }
  }

  /** Replaces this face's transport with that of the other face, which is removed. */
  public void takeOver(Face other) {
    transport.close();
    transport = other.transport;
    link.setChannel(transport);
    spec =
        new FaceSpec(
            other.spec.remoteUri(), other.spec.localUri(), spec.isLocal(), false, spec.maxMtu());
    boolean isUp = other.isUp();
    other.remove();
    transport.attach(this);
    onHeard();
    setUp(isUp);
    resume();
  }

  private void remove() {
    closed = true;
    link.close();
    if (pacer != null) {
      pacer.close();
    }
    table.remove(this);
  }

  public boolean isClosed() {
    return closed;
  }

  public boolean isUp() {
    return up && !closed;
  }

  /** The transport of a permanent face calls this when it loses or regains its connection. */
  public void setUp(boolean value) {
    if (up != value && !closed) {
      up = value;
      link.clearQueue();
      table.announce(this, value ? FaceTable.Event.UP : FaceTable.Event.DOWN);
    }
  }

  /** The peer's host has refused a frame. As in NFD, only a permanent face outlives that. */
  public void onUnreachable(String reason) {
    if (persistency != Persistency.PERMANENT) {
      close();
    } else if (!closed) {
      boolean wasReachable = isReachable();
      problem = reason;
      unreachableUntil = clock.now() + UNREACHABLE_NANOS;
      if (wasReachable) {
        table.announce(this, FaceTable.Event.REACHABILITY);
      }
    }
  }

  /** Declares the peer down or up again. A routing protocol knows that when a transport cannot. */
  public void setPeerDown(boolean isDown) {
    if (isDown != (peerDownUntil == Long.MAX_VALUE) && !closed) {
      peerDownUntil = isDown ? Long.MAX_VALUE : clock.now();
      table.announce(this, FaceTable.Event.REACHABILITY);
    }
  }

  /**
   * Is false while the peer is declared down, and for a while after {@link #onUnreachable}, so that
   * strategies prefer other faces.
   */
  public boolean isReachable() {
    return Math.max(unreachableUntil, peerDownUntil) <= clock.now();
  }

  /** Whether the peer has failed since this time, and so may have lost what it was sent then. */
  public boolean hasFailedSince(long time) {
    return !isReachable() || time < peerDownUntil;
  }

  private void onHeard() {
    lastHeard = clock.now();
    if (!problem.isEmpty()) {
      problem = "";
      unreachableUntil = 0;
    }
  }

  /** When a well-formed frame last arrived, on the router's clock. */
  public long lastHeard() {
    return lastHeard;
  }

  /** Why nothing comes from the peer, in words for a user. It is empty if no cause is known. */
  public String problem() {
    return problem;
  }

  /** Records a cause, which is cleared when the peer is next heard. */
  public void setProblem(String value) {
    problem = value;
  }

  public long id() {
    return id;
  }

  public FaceSpec spec() {
    return spec;
  }

  public boolean isLocal() {
    return spec.isLocal();
  }

  /** Whether the other end is a part of the router, such as its management or its prefetcher. */
  public boolean isInternal() {
    return id < FaceTable.FIRST_ORDINARY_ID;
  }

  public LinkService link() {
    return link;
  }

  Transport transport() {
    return transport;
  }

  public FaceCounters counters() {
    return link.counters();
  }

  public Persistency persistency() {
    return persistency;
  }

  public void setPersistency(Persistency value) {
    persistency = value;
  }

  /** Whether the peer is a trusted Cairn router, with which marks and steering are exchanged. */
  public boolean isNeighbour() {
    return neighbour;
  }

  public void setNeighbour(boolean value) {
    neighbour = value;
  }

  /** The number by which strategies know the peer in their domain, or -1 if it has none. */
  public int router() {
    return router;
  }

  public void setRouter(int value) {
    router = value;
  }

  @Override
  public String toString() {
    return "face " + id + " (" + spec.remoteUri() + ")";
  }

  /** The face as its link service sees it. */
  private final class LinkOwner implements LinkService.Owner {
    @Override
    public boolean isUp() {
      return Face.this.isUp();
    }

    @Override
    public boolean isNeighbour() {
      return neighbour;
    }

    @Override
    public boolean isKnownToPeer() {
      return router != Steering.NOBODY;
    }

    @Override
    public boolean wasDialled() {
      return isLocal() ? transport.isOutgoingConnection() : persistency != Persistency.ON_DEMAND;
    }

    @Override
    public void onHeard() {
      Face.this.onHeard();
    }

    @Override
    public void onHandshake(byte[] message) {
      table.handshakes.accept(Face.this, message);
    }

    @Override
    public void onPacket(Packet packet, LinkHeaders headers) {
      if (pacer != null && packet instanceof Interest interest && !headers.isNack()) {
        pacer.receive(interest, headers);
      } else {
        table.receiver.receive(Face.this, packet, headers);
      }
    }

    @Override
    public String toString() {
      return Face.this.toString();
    }
  }
}
