package cairn.forwarder.core.face;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.LinkFrame;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Steering;
import cairn.forwarder.util.accounting.Counter;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One peer of the router: frames on one side, packets and their link headers on the other. */
public final class Face {
  /** The largest frame that crosses any IPv6 path, and nearly any other, in one IP packet. */
  public static final int SAFE_MTU = 1232;

  /** How long an ICMP error counts against a peer that is not heard from. */
  static final long UNREACHABLE_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** The memory that this face's pending Interests hold, which the PIT keeps up. */
  public long pitBytes;

  long reassemblyBytes;

  private final FaceTable table;
  private final long id;
  private final FaceCounters counters = new FaceCounters();
  private final CongestionMarker congestion = new CongestionMarker();
  private final LinkSender sender;
  private final LinkReceiver receiver;
  private final AgeExchange ages;
  private @Nullable InterestPacer pacer;
  private @Nullable LinkSignatures signatures;
  private FaceSpec spec;
  private Transport transport;
  private Persistency persistency;
  private int mtu;
  private boolean followsPath;
  private boolean reliability;
  private boolean localFields;
  private boolean neighbour;
  private int router = Steering.NOBODY;
  private boolean up = true;
  private boolean closed;
  private long lastHeard;
  private long unreachableUntil;
  private String problem = "";

  Face(FaceTable table, long id, FaceSpec spec, Persistency persistency, Transport transport) {
    this.table = table;
    this.id = id;
    this.spec = spec;
    this.persistency = persistency;
    this.transport = transport;
    this.mtu = spec.maxMtu();
    this.lastHeard = table.scheduler.now();
    this.sender = new LinkSender(this, table);
    this.receiver = new LinkReceiver(this, table, sender);
    this.ages = new AgeExchange(this, table.scheduler);
  }

  /** Takes one frame, and keeps the array. A bad frame is dropped and counted. */
  public void receive(byte[] frame) {
    receive(frame, 0);
  }

  /**
   * As {@link #receive(byte[])}, on a multi-access face, where senders' fragments must be kept
   * apart.
   */
  public void receive(byte[] frame, long source) {
    if (closed) {
      return;
    }
    counters.inBytes += frame.length;
    LinkFrame whole;
    Packet packet;
    try {
      whole = receiver.unwrap(frame, source);
      if (whole == null) {
        return;
      }
      packet = receiver.packetIn(whole);
    } catch (MalformedPacketException e) {
      refuse(Counter.MALFORMED, String.valueOf(e.getMessage()));
      return;
    }
    LinkHeaders headers = whole.headers();
    if (packet instanceof Data) {
      counters.inData++;
    } else if (headers.isNack()) {
      counters.inNacks++;
    } else {
      counters.inInterests++;
    }
    if (!neighbour && headers.hasRouterFields()) {
      table.counters.warn(
          Counter.UNTRUSTED_FIELDS,
          () -> "ignored marks or steering from " + this + ", which is not a neighbour");
      headers.dropRouterFields();
    } else if (signatures != null && !signatures.accept(packet, headers)) {
      refuse(Counter.BAD_SIGNATURE, "it is not signed with the domain's key");
      return;
    }
    ages.onReceived(headers);
    if (pacer != null && packet instanceof Interest interest && !headers.isNack()) {
      pacer.receive(interest, headers);
    } else {
      table.receiver.receive(this, packet, headers);
    }
  }

  void onHeard() {
    lastHeard = table.scheduler.now();
    if (!problem.isEmpty()) {
      problem = "";
      unreachableUntil = 0;
    }
  }

  /** Counts and logs a frame that could not be taken. */
  public void refuse(Counter cause, String reason) {
    counters.inInvalid++;
    table.counters.warn(cause, () -> "dropped a packet from " + this + ": " + reason);
  }

  /**
   * Sends a packet, less those headers that this peer is not to see. It may change {@code headers}.
   */
  public void send(Packet packet, LinkHeaders headers) {
    if (!isUp()) {
      return;
    }
    Frame.Kind kind;
    if (packet instanceof Data) {
      counters.outData++;
      kind = Frame.Kind.DATA;
    } else if (headers.isNack()) {
      counters.outNacks++;
      kind = Frame.Kind.NACK;
    } else {
      counters.outInterests++;
      kind = Frame.Kind.INTEREST;
    }
    if (!neighbour) {
      headers.marks = Marks.NONE;
      headers.prefetch = false;
    } else if (Scopes.CONTROL.isPrefixOf(packet.name())) {
      kind = Frame.Kind.CONTROL;
    }
    if (!localFields) {
      headers.incomingFaceId = 0;
    }
    ages.beforeSending(kind, headers);
    headers.signature = signatures == null ? 0 : signatures.sign(packet, headers);
    InterestPacer owing = kind == Frame.Kind.INTEREST ? null : pacer;
    if (owing != null) {
      owing.onAnswer();
    }
    sender.send(kind, packet, headers, owing != null);
  }

  /** Sends a frame with nothing in it, to show that this end is alive. */
  public void sendIdle() {
    if (isUp()) {
      sender.sendIfRoom(table.writer.idle());
    }
  }

  /** Sends a message to the peer's {@link FaceTable#onHandshake} listener, which may be lost. */
  public void sendHandshake(byte[] message) {
    if (isUp()) {
      sender.sendIfRoom(table.writer.handshake(message));
    }
  }

  /** For a transport that was full, and has room again. */
  public void resume() {
    if (isUp()) {
      sender.resume();
      if (pacer != null) {
        pacer.wake();
      }
    }
  }

  /** From now on the peer, an application on a stream, is slowed instead of losing its Data. */
  public void paceInterests() {
    pacer = new InterestPacer(this, table, sender.queue);
  }

  /** Closes the transport and removes the face, with its routes. */
  public void close() {
    if (!closed) {
      transport.close();
      retire();
    }
  }

  /** Carries on over the other face's transport, in place of its own. The other is removed. */
  public void takeOver(Face other) {
    transport.close();
    transport = other.transport;
    spec =
        new FaceSpec(
            other.spec.remoteUri(), other.spec.localUri(), spec.isLocal(), false, spec.maxMtu());
    other.retire();
    transport.attach(this);
    onHeard();
    setUp(true);
    resume();
  }

  private void retire() {
    closed = true;
    sender.queue.clear();
    sender.setRetransmitting(false);
    if (pacer != null) {
      pacer.close();
    }
    table.remove(this);
  }

  /** The peer's host has refused a frame. As in NFD, only a permanent face outlives that. */
  public void onUnreachable(String reason) {
    if (persistency != Persistency.PERMANENT) {
      close();
    } else if (!closed) {
      boolean isNews = isReachable();
      problem = reason;
      unreachableUntil = table.scheduler.now() + UNREACHABLE_NANOS;
      if (isNews) {
        table.announce(this, FaceTable.Event.UNREACHABLE);
      }
    }
  }

  /** False for a while after {@link #onUnreachable}: it still sends, but others are better. */
  public boolean isReachable() {
    return unreachableUntil <= table.scheduler.now();
  }

  /** Why nothing comes from the peer, in a user's words; empty if nothing is known to be wrong. */
  public String problem() {
    return problem;
  }

  /** It holds until the peer is heard. */
  public void setProblem(String value) {
    problem = value;
  }

  Transport transport() {
    return transport;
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

  public FaceCounters counters() {
    return counters;
  }

  public CongestionMarker congestion() {
    return congestion;
  }

  /** When a well-formed frame last arrived, on the router's clock. */
  public long lastHeard() {
    return lastHeard;
  }

  public boolean isClosed() {
    return closed;
  }

  public boolean isUp() {
    return up && !closed;
  }

  /** For a permanent face that has lost its connection, or got it back. */
  public void setUp(boolean value) {
    if (up != value && !closed) {
      up = value;
      sender.queue.clear();
      table.announce(this, value ? FaceTable.Event.UP : FaceTable.Event.DOWN);
    }
  }

  public Persistency persistency() {
    return persistency;
  }

  public void setPersistency(Persistency value) {
    persistency = value;
  }

  public int mtu() {
    return followsPath ? Math.min(mtu, transport.pathMtu()) : mtu;
  }

  /** Larger frames are fragmented. A stream keeps having no MTU. */
  public void setMtu(long value) {
    if (spec.maxMtu() != FaceSpec.UNLIMITED) {
      mtu = (int) Math.max(LinkFrame.MIN_MTU, Math.min(value, spec.maxMtu()));
    }
    followsPath = false;
  }

  /** Keeps frames small enough to need no IP fragments as well, until an MTU is set again. */
  public void followPathMtu() {
    followsPath = true;
  }

  public boolean hasReliability() {
    return reliability;
  }

  /** Whether lost frames are sent again. A stream loses none, and a group cannot acknowledge. */
  public void setReliability(boolean value) {
    reliability = value && !spec.isMultiAccess();
    sender.setRetransmitting(reliability && !closed && spec.maxMtu() != FaceSpec.UNLIMITED);
  }

  public boolean hasLocalFields() {
    return localFields;
  }

  public void setLocalFields(boolean value) {
    localFields = value;
  }

  /** Whether packet marks and steering are exchanged with this peer. */
  public boolean isNeighbour() {
    return neighbour;
  }

  public void setNeighbour(boolean value) {
    neighbour = value;
  }

  /** Null on a link whose packets are not signed. */
  public @Nullable LinkSignatures signatures() {
    return signatures;
  }

  public void setSignatures(@Nullable LinkSignatures value) {
    signatures = value;
  }

  /** The peer's number in the domain, or -1 if it is no router of it. */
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
}
