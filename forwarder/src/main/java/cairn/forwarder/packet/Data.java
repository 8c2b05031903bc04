package cairn.forwarder.packet;

import org.jspecify.annotations.Nullable;

/** A Data packet. Its bytes never change. */
public final class Data extends Packet {
  /**
   * A century is long enough to mean for ever, and short enough to add to a clock in nanoseconds.
   */
  public static final long MAX_FRESHNESS_MILLIS = 36_500L * 24 * 3600 * 1000;

  /** MetaInfo, Content, SignatureInfo and SignatureValue come in this order, numbered from 1. */
  private static final int SIGNATURE_VALUE_POSITION = 4;

  /** This is -1 until it has been read from a {@link #restored} packet. */
  private long freshnessMillis;

  private byte @Nullable [] implicitDigest;

  private Data(byte[] array, int offset, int size, Name name, long freshnessMillis) {
    super(array, offset, size, name);
    this.freshnessMillis = freshnessMillis;
  }

  public static Data decode(byte[] wire) {
    return decode(wire, 0, wire.length);
  }

  public static Data decode(byte[] array, int from, int to) {
    return decode(array, from, to, Name.ROOT);
  }

  /** Decodes faster if the name shares a prefix with the similar one. */
  public static Data decode(byte[] array, int from, int to, Name similar) {
    TlvReader fields = fieldsOf(Tlv.DATA, array, from, to);
    Name name = fields.expect(Tlv.NAME).nameLike(similar);
    long freshness = 0;
    int lastPosition = 0;
    boolean hasSignatureInfo = false;
    while (fields.next()) {
      int type = fields.type();
      int position =
          type >= Tlv.META_INFO && type <= Tlv.SIGNATURE_VALUE ? type - Tlv.META_INFO + 1 : 0;
      if (position > lastPosition) {
        lastPosition = position;
        hasSignatureInfo |= type == Tlv.SIGNATURE_INFO;
        freshness = type == Tlv.META_INFO ? freshnessIn(fields.children()) : freshness;
      } else if (Tlv.isCritical(type)) {
        throw new MalformedPacketException(
            "critical type " + type + " is unknown or out of order in a Data");
      }
    }
    if (!hasSignatureInfo || lastPosition != SIGNATURE_VALUE_POSITION) {
      throw new MalformedPacketException("a Data has no signature");
    }
    return new Data(array, from, to - from, name, freshness);
  }

  /** Wraps bytes that were checked when they were stored, without decoding them again. */
  public static Data restored(byte[] wire, Name name) {
    return new Data(wire, 0, wire.length, name, -1);
  }

  private static long freshnessIn(TlvReader metaInfo) {
    return metaInfo.find(Tlv.FRESHNESS_PERIOD) ? metaInfo.numberUpTo(MAX_FRESHNESS_MILLIS) : 0;
  }

  /** The FreshnessPeriod. It is zero if the packet has none, and such a packet is never fresh. */
  public long freshnessMillis() {
    if (freshnessMillis < 0) {
      TlvReader fields = fields();
      freshnessMillis = fields.find(Tlv.META_INFO) ? freshnessIn(fields.children()) : 0;
    }
    return freshnessMillis;
  }

  /** The segment that its FinalBlockId names, or -1 if it names none. */
  public long lastSegment() {
    try {
      TlvReader fields = fields();
      TlvReader metaInfo = fields.find(Tlv.META_INFO) ? fields.children() : null;
      return metaInfo != null && metaInfo.find(Tlv.FINAL_BLOCK_ID)
          ? Name.fromBytes(metaInfo.value()).segment()
          : -1;
    } catch (MalformedPacketException e) {
      // Forwarding does not depend on this field, so it was never checked.
      return -1;
    }
  }

  public byte[] content() {
    byte[] content = field(Tlv.CONTENT);
    return content == null ? new byte[0] : content;
  }

  /** The name followed by the implicit digest, which identifies this very packet. */
  public Name fullName() {
    return name().append(Tlv.IMPLICIT_DIGEST, implicitDigest());
  }

  /** The SHA-256 of the packet, which the caller must not change. */
  public byte[] implicitDigest() {
    if (implicitDigest == null) {
      implicitDigest = Tlv.sha256(array(), offset(), size());
    }
    return implicitDigest;
  }
}
