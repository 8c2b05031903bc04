package cairn.forwarder.core.link;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The NDNLPv2 header fields that go with one packet over one link. A number is 0 when it is absent.
 * Cairn's own headers are described in docs/wire.md.
 *
 * <p>To add a header:
 *
 * <ol>
 *   <li>Give it a field and a type. NFD ignores types from 800 to 959 that are multiples of 4.
 *       Those from 852 to 920 are free. With a packet of full size, all headers together must fit
 *       in {@link LinkFrame#MAX_SIZE}.
 *   <li>Decode it in {@link #read}, and encode it in {@link #encodeSigned} in the order of types.
 *       The link signature then covers it. A router that does not know the header computes another
 *       signature and drops the packet, so all routers of a keyed domain must be upgraded together.
 *   <li>If only neighbours may exchange it, it is a <em>router field</em>: add it to {@link
 *       #hasRouterFields} and {@link #dropRouterFields}. Otherwise add it to {@link #isEmpty}.
 *   <li>If it is to travel further than one link, copy it in {@link #forOnwardInterest} or {@link
 *       #forOnwardData}. A steered packet keeps its headers, except the PIT token, at the routers
 *       that only relay it.
 *   <li>Set it and use it in the pipelines. An Interest gets its headers in {@code
 *       InRecord.onwardHeaders}, a Nack in {@code Responder.newNack}, and a Data in {@code
 *       InterestPipeline.onContentStoreHit} and {@code DataPipeline.satisfy}. If it depends on the
 *       peer, set or remove it in {@link HeaderPolicy}.
 *   <li>Describe it in docs/wire.md.
 * </ol>
 *
 * <p>{@code LinkHeadersTest} fails if a field is not encoded, decoded or signed.
 */
public final class LinkHeaders {
  public static final int NOT_A_NACK = -1;

  private static final int PIT_TOKEN = 98;
  private static final int NACK = 800;
  private static final int NACK_REASON = 801;
  private static final int INCOMING_FACE_ID = 812;
  private static final int NEXT_HOP_FACE_ID = 816;
  private static final int CACHE_POLICY = 820;
  private static final int CACHE_POLICY_TYPE = 821;
  private static final int CONGESTION_MARK = 832;
  private static final int NON_DISCOVERY = 844;
  private static final int PREFIX_ANNOUNCEMENT = 848;
  private static final int FROM_STORE = 924;
  private static final int JOINED = 928;
  private static final int AGE_REQUEST = 932;
  private static final int AGE = 936;
  private static final int PREFETCH = 940;
  private static final int MARKS = 944;
  private static final int STEERING = 948;
  private static final int SIGNATURE = 956;

  /** Longer than any FreshnessPeriod, and short enough to add to a clock in nanoseconds. */
  private static final long MAX_AGE_MILLIS = Data.MAX_FRESHNESS_MILLIS + 1;

  private static final int NO_CACHE = 1;
  private static final int MAX_TOKEN_SIZE = 32;

  public byte @Nullable [] pitToken;
  public int nackReason = NOT_A_NACK;

  public long incomingFaceId;

  public long nextHopFaceId;
  public long congestionMark;
  public boolean noCache;
  public boolean nonDiscovery;

  /** A prefix announcement, as an encoded Data. It is decoded only if a strategy learns from it. */
  public byte @Nullable [] announcement;

  /** On a Data: a store of the domain answered the Interest. */
  public boolean fromStore;

  /** On a Data: the Interest joined another that was pending, which fetched this Data. */
  public boolean joined;

  /** On an Interest: the sender is a Cairn router, and wants to be told the age of Data. */
  public boolean ageRequest;

  /**
   * On a Data: how long it has been in stores since it reached the first Cairn router, rounded up.
   * It is zero for Data that comes straight from its producer.
   */
  public long ageMillis;

  public Marks marks = Marks.NONE;

  /** Identifies the strategy that wrote the marks. */
  public int marksTag;

  public @Nullable Steering steering;

  /** On an Interest: a strategy sent it ahead of demand, and no consumer waits for it. */
  public boolean prefetch;

  /** A {@link LinkKey}'s signature of the packet and of Cairn's other headers. */
  public long signature;

  public boolean isNack() {
    return nackReason != NOT_A_NACK;
  }

  /** Whether it has no header at all, so that the packet needs no LpPacket around it. */
  public boolean isEmpty() {
    return pitToken == null
        && !isNack()
        && (incomingFaceId | nextHopFaceId | congestionMark | ageMillis | signature) == 0
        && !ageRequest
        && !noCache
        && !nonDiscovery
        && announcement == null
        && !hasRouterFields();
  }

  /** Returns new headers with those of these that a router passes on with an Interest. */
  public LinkHeaders forOnwardInterest() {
    LinkHeaders onward = new LinkHeaders();
    onward.congestionMark = congestionMark;
    onward.prefetch = prefetch;
    return onward;
  }

  /** Returns new headers with those of these that a router passes on with a Data. */
  public LinkHeaders forOnwardData(boolean isToNeighbour) {
    LinkHeaders onward = new LinkHeaders();
    onward.congestionMark = congestionMark;
    onward.ageMillis = ageMillis;
    onward.noCache = noCache && isToNeighbour;
    return onward;
  }

  void read(TlvReader field) {
    switch (field.type()) {
      case PIT_TOKEN -> {
        if (field.length() < 1 || field.length() > MAX_TOKEN_SIZE) {
          throw new MalformedPacketException("a PIT token must have 1 to 32 bytes");
        }
        pitToken = field.value();
      }
      case NACK -> {
        TlvReader nack = field.children();
        nackReason =
            nack.find(NACK_REASON)
                ? (int) nack.numberUpTo(Integer.MAX_VALUE)
                : NackReason.UNSPECIFIED;
      }
      case INCOMING_FACE_ID -> incomingFaceId = field.number();
      case NEXT_HOP_FACE_ID -> nextHopFaceId = field.number();
      case CACHE_POLICY -> {
        if (field.children().expect(CACHE_POLICY_TYPE).number() != NO_CACHE) {
          throw new MalformedPacketException("the cache policy is unknown");
        }
        noCache = true;
      }
      case CONGESTION_MARK -> congestionMark = field.number();
      case FROM_STORE -> fromStore = true;
      case JOINED -> joined = true;
      case AGE_REQUEST -> ageRequest = true;
      case AGE -> ageMillis = field.numberUpTo(MAX_AGE_MILLIS);
      case PREFETCH -> prefetch = true;
      case NON_DISCOVERY -> nonDiscovery = true;
      case PREFIX_ANNOUNCEMENT -> announcement = field.value();
      case MARKS -> readMarks(field.children());
      case SIGNATURE -> signature = field.number();
      case STEERING -> steering = Steering.decode(field.children());
      default -> {
        if (field.type() < 800 || field.type() > 959 || field.type() % 4 != 0) {
          throw new MalformedPacketException("link header " + field.type() + " is unknown");
        }
      }
    }
  }

  private void readMarks(TlvReader value) {
    marksTag = (int) value.varNumber();
    long[] numbers = new long[Marks.MAX_COUNT];
    int count = 0;
    while (value.hasRemaining()) {
      if (count == numbers.length) {
        throw new MalformedPacketException("a packet has too many marks");
      }
      numbers[count++] = value.varNumber();
    }
    marks = Marks.of(Arrays.copyOf(numbers, count));
  }

  /** Writes the fields in the order of their types, as NDNLPv2 demands. */
  public void encode(TlvWriter out) {
    encodeStandard(out);
    encodeExtensions(out);
  }

  /** Writes the fields that go before any Ack or TxSequence. */
  public void encodeStandard(TlvWriter out) {
    if (pitToken != null) {
      out.element(PIT_TOKEN, pitToken);
    }
    if (nackReason == NackReason.UNSPECIFIED) {
      out.header(NACK, 0);
    } else if (isNack()) {
      out.element(NACK, new TlvWriter().number(NACK_REASON, nackReason));
    }
    if (incomingFaceId != 0) {
      out.number(INCOMING_FACE_ID, incomingFaceId);
    }
    if (nextHopFaceId != 0) {
      out.number(NEXT_HOP_FACE_ID, nextHopFaceId);
    }
    if (noCache) {
      out.element(CACHE_POLICY, new TlvWriter().number(CACHE_POLICY_TYPE, NO_CACHE));
    }
    if (congestionMark != 0) {
      out.number(CONGESTION_MARK, congestionMark);
    }
  }

  /** Writes the fields that go after any Ack or TxSequence: self-learning's and Cairn's. */
  public void encodeExtensions(TlvWriter out) {
    if (nonDiscovery) {
      out.header(NON_DISCOVERY, 0);
    }
    if (announcement != null) {
      out.element(PREFIX_ANNOUNCEMENT, announcement);
    }
    encodeSigned(out);
    if (signature != 0) {
      out.header(SIGNATURE, Long.BYTES).fixed(signature, Long.BYTES);
    }
  }

  /** Whether it has fields that are believed only from a neighbour. */
  public boolean hasRouterFields() {
    return steering != null || prefetch || fromStore || joined || !marks.isEmpty();
  }

  public void dropRouterFields() {
    steering = null;
    prefetch = false;
    fromStore = false;
    joined = false;
    marks = Marks.NONE;
  }

  /** Writes Cairn's own headers, which the link signature covers. */
  void encodeSigned(TlvWriter out) {
    if (fromStore) {
      out.header(FROM_STORE, 0);
    }
    if (joined) {
      out.header(JOINED, 0);
    }
    if (ageRequest) {
      out.header(AGE_REQUEST, 0);
    }
    if (ageMillis != 0) {
      out.number(AGE, ageMillis);
    }
    if (prefetch) {
      out.header(PREFETCH, 0);
    }
    if (!marks.isEmpty()) {
      encodeMarks(out);
    }
    if (steering != null) {
      steering.encode(STEERING, out);
    }
  }

  private void encodeMarks(TlvWriter out) {
    int length = Tlv.varNumberSize(marksTag);
    for (int i = 0; i < marks.count(); i++) {
      length += Tlv.varNumberSize(marks.get(i));
    }
    out.header(MARKS, length).varNumber(marksTag);
    for (int i = 0; i < marks.count(); i++) {
      out.varNumber(marks.get(i));
    }
  }
}
