package cairn.forwarder.core.link;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import org.jspecify.annotations.Nullable;

/**
 * The NDNLPv2 link service of one face, and its options. It turns frames into packets through
 * {@link LinkReceiver}, and packets into frames through {@link LinkSender}. In both directions
 * {@link HeaderPolicy} decides which headers pass.
 */
public final class LinkService {
  /** The MTU of a stream, which never fragments. */
  public static final int NO_MTU = Integer.MAX_VALUE;

  /** What a link service needs from its face. Its {@code toString} names the face in the log. */
  public interface Owner {
    boolean isUp();

    /** Whether the peer is a Cairn router whose router fields are trusted. */
    boolean isNeighbour();

    /** Whether the peer knows from its own config that this end is a Cairn router. */
    boolean isKnownToPeer();

    /**
     * Whether this router opened the face or has made it persistent, rather than only accepted it.
     */
    boolean wasDialled();

    /** Is called for each well-formed frame, even an idle one. */
    void onHeard();

    void onHandshake(byte[] message);

    void onPacket(Packet packet, LinkHeaders headers);
  }

  final long faceId;
  final Owner face;
  final boolean isMultiAccess;
  FrameChannel channel;

  /** The memory that the {@link Reassembler} holds for this link's incomplete packets. */
  long reassemblyBytes;

  private final LinkContext context;
  private final FaceCounters counters = new FaceCounters();
  private final CongestionMarker congestion = new CongestionMarker();
  private final HeaderPolicy policy;
  private final LinkSender sender;
  private final LinkReceiver receiver;
  private final int maxMtu;
  private int mtu;
  private boolean followsPathMtu;
  private boolean reliability;
  private boolean closed;

  public LinkService(
      LinkContext context,
      long faceId,
      Owner face,
      FrameChannel channel,
      int maxMtu,
      boolean isMultiAccess) {
    this.context = context;
    this.faceId = faceId;
    this.face = face;
    this.channel = channel;
    this.maxMtu = maxMtu;
    this.mtu = maxMtu;
    this.isMultiAccess = isMultiAccess;
    this.policy = new HeaderPolicy(face, context);
    this.sender = new LinkSender(this, context);
    this.receiver = new LinkReceiver(this, context, sender);
  }

  /** Takes a frame, and gives the face the packet that it completes. A bad one is refused. */
  public void receive(byte[] frame, long source) {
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
    if (policy.accept(packet, headers)) {
      face.onPacket(packet, headers);
    } else {
      refuse(
          Counter.BAD_SIGNATURE,
          headers.signature == 0
              ? "it has no link signature, so it is forged or that router has no key"
              : "its link signature is wrong; do both routers have the same key and release?");
    }
  }

  /** Counts and logs a frame that was dropped. */
  public void refuse(Counter cause, String reason) {
    counters.inInvalid++;
    context.counters.warn(cause, () -> "dropped a packet from " + face + ": " + reason);
  }

  /**
   * Sends or queues a packet. This may change {@code headers}.
   *
   * @param isReserved whether room for it was reserved with {@link QueueBudget#reserve}
   */
  public void send(Packet packet, LinkHeaders headers, boolean isReserved) {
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
    if (face.isNeighbour() && Scopes.CONTROL.isPrefixOf(packet.name())) {
      kind = Frame.Kind.CONTROL;
    }
    policy.prepare(kind, packet, headers);
    sender.send(kind, packet, headers, isReserved);
  }

  /** Sends an empty frame, which shows that this end is alive. */
  public void sendIdle() {
    sender.sendIfRoom(context.writer.idle());
  }

  /** Sends a message on an idle frame, which may be lost. The peer's face table receives it. */
  public void sendHandshake(byte[] message) {
    sender.sendIfRoom(context.writer.handshake(message));
  }

  /** Sends what has waited for the transport to have room. */
  public void resume() {
    sender.resume();
  }

  /** The memory that the packets waiting for the transport take. */
  public long queuedBytes() {
    return sender.queue.bytes();
  }

  public void clearQueue() {
    sender.queue.clear();
  }

  public void setChannel(FrameChannel value) {
    channel = value;
  }

  /** Discards all that waits to be sent or acknowledged. */
  public void close() {
    closed = true;
    clearQueue();
    sender.setRetransmitting(false);
  }

  public FaceCounters counters() {
    return counters;
  }

  public CongestionMarker congestion() {
    return congestion;
  }

  /** The size above which a packet is fragmented. */
  public int mtu() {
    return followsPathMtu ? Math.min(mtu, channel.pathMtu()) : mtu;
  }

  /** Sets the MTU, within what the transport allows. A stream keeps having none. */
  public void setMtu(long value) {
    if (maxMtu != NO_MTU) {
      mtu = (int) Math.max(LinkFrame.MIN_MTU, Math.min(value, maxMtu));
    }
    followsPathMtu = false;
  }

  /** Also keeps frames small enough to need no IP fragments, until an MTU is set again. */
  public void followPathMtu() {
    followsPathMtu = true;
  }

  public boolean hasReliability() {
    return reliability;
  }

  /** Sets whether lost frames are sent again. A stream loses none, and a group sends no Acks. */
  public void setReliability(boolean value) {
    reliability = value && !isMultiAccess;
    sender.setRetransmitting(reliability && !closed && maxMtu != NO_MTU);
  }

  /** Whether the peer may choose next hops and is told incoming faces, as NFD's flag allows. */
  public boolean hasLocalFields() {
    return policy.hasLocalFields;
  }

  public void setLocalFields(boolean value) {
    policy.hasLocalFields = value;
  }

  /** Whether the peer is told the age of Data, which applications are not. */
  public boolean carriesAge() {
    return policy.isPeerRouter();
  }

  /** Returns null if the packets of this link are not signed. */
  public @Nullable LinkSignatures signatures() {
    return policy.signatures;
  }

  public void setSignatures(@Nullable LinkSignatures value) {
    policy.signatures = value;
  }
}
