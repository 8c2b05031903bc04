package cairn.forwarder.packet;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An Interest in format 0.3. One that arrives in format 0.2 is rewritten as it is read. */
public final class Interest extends Packet {
  public static final long DEFAULT_LIFETIME_MILLIS = 4000;
  public static final int NO_HOP_LIMIT = -1;

  /** A longer lifetime is cut to ten days, as in NFD. */
  private static final long MAX_LIFETIME_MILLIS = 864_000_000;

  private boolean canBePrefix;
  private boolean mustBeFresh;
  private List<Name> forwardingHint = List.of();
  private long lifetimeMillis = DEFAULT_LIFETIME_MILLIS;

  // These are offsets into the array, and 0 where the element is absent.
  private int nonceAt;
  private int hopLimitAt;
  private int parametersAt;
  private boolean hopCounted;

  /** The Interest that arrived, if this one is a rewritten copy of it. */
  private @Nullable Interest original;

  private Interest(byte[] array, int offset, int size, Name name) {
    super(array, offset, size, name);
  }

  public static Interest decode(byte[] wire) {
    return decode(wire, 0, wire.length);
  }

  /** Decodes an Interest without copying it. The Interest owns those bytes from then on. */
  public static Interest decode(byte[] array, int from, int to) {
    return decode(array, from, to, Name.ROOT);
  }

  /** Decodes faster if the name shares a prefix with the similar one. */
  public static Interest decode(byte[] array, int from, int to, Name similar) {
    TlvReader fields = fieldsOf(Tlv.INTEREST, array, from, to);
    Name name = fields.expect(Tlv.NAME).nameLike(similar);
    if (name.size() == 0) {
      throw new MalformedPacketException("an Interest's name is empty");
    }
    Interest interest = new Interest(array, from, to - from, name);
    int lastPosition = 0;
    while (fields.next()) {
      int position = positionOf(fields.type());
      if (position > lastPosition) {
        lastPosition = position;
        interest.read(fields);
      } else if (LegacyInterest.isSignOfOldFormat(fields)) {
        return LegacyInterest.upgrade(interest).rewrittenFrom(interest);
      } else if (Tlv.isCritical(fields.type())) {
        throw new MalformedPacketException(
            "critical type " + fields.type() + " is unknown or out of order in an Interest");
      }
    }
    interest.checkParametersDigest();
    return interest;
  }

  /** The position of an element in the order that the format prescribes, or 0 if it has none. */
  private static int positionOf(int type) {
    return switch (type) {
      case Tlv.CAN_BE_PREFIX -> 1;
      case Tlv.MUST_BE_FRESH -> 2;
      case Tlv.FORWARDING_HINT -> 3;
      case Tlv.NONCE -> 4;
      case Tlv.INTEREST_LIFETIME -> 5;
      case Tlv.HOP_LIMIT -> 6;
      case Tlv.APPLICATION_PARAMETERS -> 7;
      default -> 0;
    };
  }

  private void read(TlvReader field) {
    switch (field.type()) {
      case Tlv.CAN_BE_PREFIX -> canBePrefix = valueOfLength(field, 0) > 0;
      case Tlv.MUST_BE_FRESH -> mustBeFresh = valueOfLength(field, 0) > 0;
      case Tlv.FORWARDING_HINT -> forwardingHint = LegacyInterest.namesInHint(field);
      case Tlv.NONCE -> nonceAt = valueOfLength(field, 4);
      case Tlv.INTEREST_LIFETIME -> lifetimeMillis = field.numberUpTo(MAX_LIFETIME_MILLIS);
      case Tlv.HOP_LIMIT -> hopLimitAt = valueOfLength(field, 1);
      default -> parametersAt = field.start();
    }
  }

  private static int valueOfLength(TlvReader field, int length) {
    if (field.length() != length) {
      throw new MalformedPacketException(
          "type " + field.type() + " must hold " + length + " bytes");
    }
    return field.valueStart();
  }

  private void checkParametersDigest() {
    if (parametersAt == 0 && name().byteSize() < Tlv.DIGEST_SIZE) {
      return;
    }
    TlvReader components = new TlvReader(name().value());
    boolean hasDigest = components.find(Tlv.PARAMETERS_DIGEST);
    boolean valid = hasDigest == (parametersAt != 0);
    if (valid && hasDigest) {
      byte[] digest = Tlv.sha256(array(), parametersAt, offset() + size() - parametersAt);
      valid = Arrays.equals(digest, components.value()) && !components.find(Tlv.PARAMETERS_DIGEST);
    }
    if (!valid) {
      throw new MalformedPacketException("an Interest's parameters do not match their digest");
    }
  }

  public boolean canBePrefix() {
    return canBePrefix;
  }

  public boolean mustBeFresh() {
    return mustBeFresh;
  }

  public List<Name> forwardingHint() {
    return forwardingHint;
  }

  public long lifetimeMillis() {
    return lifetimeMillis;
  }

  public boolean hasNonce() {
    return nonceAt != 0;
  }

  public int nonce() {
    return nonceAt == 0 ? 0 : (int) BigEndian.read(array(), nonceAt, nonceAt + 4);
  }

  public int hopLimit() {
    return hopLimitAt == 0 ? NO_HOP_LIMIT : array()[hopLimitAt] & 0xff;
  }

  /** Counts a hop, in place. The limit must be present and above zero. */
  public void decrementHopLimit() {
    array()[hopLimitAt]--;
    hopCounted = true;
  }

  /**
   * The Interest as it arrived, for a Nack to quote, because jndn matches a Nack by its bytes. The
   * result may be in format 0.2, so rely only on its name.
   */
  public Interest asArrived() {
    if (original != null) {
      return original.asArrived();
    }
    if (!hopCounted) {
      return this;
    }
    byte[] wire = toBytes();
    wire[hopLimitAt - offset()]++;
    return decode(wire);
  }

  /** Roughly how many bytes it keeps in memory, including those of the Interest that arrived. */
  public int bytesHeld() {
    return array().length + (original == null ? 0 : 2 * original.array().length);
  }

  private Interest rewrittenFrom(Interest source) {
    original = source.original == null ? source : source.original;
    return this;
  }

  public Interest withNonce(int nonce) {
    return replacing(Tlv.NONCE, new TlvWriter().header(Tlv.NONCE, 4).fixed(nonce, 4));
  }

  public Interest withHopLimit(int hopLimit) {
    return replacing(Tlv.HOP_LIMIT, new TlvWriter().header(Tlv.HOP_LIMIT, 1).fixed(hopLimit, 1));
  }

  public Interest withoutForwardingHint() {
    return replacing(Tlv.FORWARDING_HINT, new TlvWriter());
  }

  /** Returns a copy in which one element is replaced or inserted, and all others are unchanged. */
  private Interest replacing(int type, TlvWriter element) {
    TlvWriter out = new TlvWriter(size() + element.size());
    boolean placed = false;
    for (TlvReader fields = fields(); fields.next(); ) {
      boolean signed = parametersAt != 0 && fields.start() >= parametersAt;
      if (!placed && positionOf(fields.type()) >= positionOf(type)) {
        out.raw(element.toBytes());
        placed = true;
      }
      if (signed || fields.type() != type) {
        out.raw(fields.element());
      }
    }
    return decode((placed ? out : out.raw(element.toBytes())).wrap(Tlv.INTEREST))
        .rewrittenFrom(this);
  }

  /** Whether this Interest accepts the name of the Data. The store and the PIT check freshness. */
  public boolean matches(Data data) {
    Name name = name();
    if (name.size() == data.name().size() + 1 && name.endsInDigest()) {
      return data.name().isPrefixOf(name)
          && Arrays.equals(name.component(-1), data.implicitDigest());
    }
    return canBePrefix ? name.isPrefixOf(data.name()) : name.equals(data.name());
  }
}
