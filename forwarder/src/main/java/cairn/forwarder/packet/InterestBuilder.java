package cairn.forwarder.packet;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes an Interest. */
public final class InterestBuilder {
  private final Name name;
  private boolean canBePrefix;
  private boolean mustBeFresh;
  private List<Name> forwardingHint = List.of();
  private @Nullable Integer nonce;
  private long lifetimeMillis = Interest.DEFAULT_LIFETIME_MILLIS;
  private int hopLimit = Interest.NO_HOP_LIMIT;
  private byte @Nullable [] parameters;
  private @Nullable Signer signer;
  private byte[] signatureFields = new byte[0];

  public InterestBuilder(Name name) {
    this.name = name;
  }

  public InterestBuilder canBePrefix(boolean value) {
    canBePrefix = value;
    return this;
  }

  public InterestBuilder mustBeFresh(boolean value) {
    mustBeFresh = value;
    return this;
  }

  public InterestBuilder forwardingHint(List<Name> names) {
    forwardingHint = names;
    return this;
  }

  public InterestBuilder nonce(int value) {
    nonce = value;
    return this;
  }

  public InterestBuilder lifetimeMillis(long value) {
    lifetimeMillis = value;
    return this;
  }

  public InterestBuilder hopLimit(int value) {
    hopLimit = value;
    return this;
  }

  public InterestBuilder parameters(byte[] value) {
    parameters = value;
    return this;
  }

  /**
   * Signs the Interest. {@code replayFields} is the encoded signature nonce, time or sequence
   * number.
   */
  public InterestBuilder signed(Signer by, byte[] replayFields) {
    signer = by;
    signatureFields = replayFields;
    return this;
  }

  public Interest build() {
    return Interest.decode(encode());
  }

  public byte[] encode() {
    byte[] tail = parametersAndSignature();
    TlvWriter out = new TlvWriter();
    out.name(
        tail.length == 0
            ? name
            : name.append(Tlv.PARAMETERS_DIGEST, Tlv.sha256(tail, 0, tail.length)));
    if (canBePrefix) {
      out.header(Tlv.CAN_BE_PREFIX, 0);
    }
    if (mustBeFresh) {
      out.header(Tlv.MUST_BE_FRESH, 0);
    }
    if (!forwardingHint.isEmpty()) {
      TlvWriter names = new TlvWriter();
      forwardingHint.forEach(names::name);
      out.element(Tlv.FORWARDING_HINT, names);
    }
    if (nonce != null) {
      out.header(Tlv.NONCE, 4).fixed(nonce, 4);
    }
    if (lifetimeMillis != Interest.DEFAULT_LIFETIME_MILLIS) {
      out.number(Tlv.INTEREST_LIFETIME, lifetimeMillis);
    }
    if (hopLimit != Interest.NO_HOP_LIMIT) {
      out.header(Tlv.HOP_LIMIT, 1).fixed(hopLimit, 1);
    }
    return out.raw(tail).wrap(Tlv.INTEREST);
  }

  private byte[] parametersAndSignature() {
    TlvWriter tail = new TlvWriter(0);
    if (parameters != null || signer != null) {
      tail.element(Tlv.APPLICATION_PARAMETERS, parameters == null ? new byte[0] : parameters);
    }
    if (signer != null) {
      tail.element(Tlv.INTEREST_SIGNATURE_INFO, signer.info().raw(signatureFields));
      byte[] covered = new TlvWriter().raw(name.value()).raw(tail.toBytes()).toBytes();
      tail.element(Tlv.INTEREST_SIGNATURE_VALUE, signer.sign(covered));
    }
    return tail.toBytes();
  }
}
