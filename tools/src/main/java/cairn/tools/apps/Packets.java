package cairn.tools.apps;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.input.InputException;
import cairn.forwarder.input.Values;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import java.time.Duration;
import net.named_data.jndn.ComponentType;
import net.named_data.jndn.Data;
import net.named_data.jndn.DigestSha256Signature;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import net.named_data.jndn.encoding.Tlv0_3WireFormat;
import net.named_data.jndn.encoding.WireFormat;
import net.named_data.jndn.util.Blob;
import net.named_data.jndn.util.Common;

/** jndn's packets in today's format, with today's naming conventions. */
final class Packets {
  /** Given to every call, since jndn's default is format 0.2 and is shared by the whole JVM. */
  static final WireFormat FORMAT = Tlv0_3WireFormat.get();

  /** The keyword under which a producer tells its latest version (Realtime Data Retrieval). */
  static final Name.Component METADATA =
      new Name.Component("metadata", ComponentType.OTHER_CODE, Tlv.KEYWORD);

  private Packets() {}

  static Name parseName(String uri) {
    try {
      Name name = new Name();
      for (TlvReader parts = new TlvReader(Values.name(uri).value()); parts.next(); ) {
        checkArgument(parts.type() > Tlv.PARAMETERS_DIGEST, "give the name without a digest");
        name.append(
            parts.value(),
            parts.type() == Tlv.GENERIC ? ComponentType.GENERIC : ComponentType.OTHER_CODE,
            parts.type());
      }
      return name;
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  /** With {@code v=} and {@code seg=}, which jndn does not know. */
  static String toUri(Name name) {
    byte[] wire = name.wireEncode(FORMAT).getImmutableArray();
    return new TlvReader(wire).expect(Tlv.NAME).name().toString();
  }

  static Name.Component number(int type, long number) {
    return Name.Component.fromNumber(number, ComponentType.OTHER_CODE, type);
  }

  static boolean isNumber(Name.Component component, int type) {
    return component.getOtherTypeCode() == type && component.getValue().size() <= Long.BYTES;
  }

  static boolean endsInVersion(Name name) {
    return name.size() > 0 && (isNumber(name.get(-1), Tlv.VERSION) || name.get(-1).isVersion());
  }

  static Name child(Name name, Name.Component component) {
    return new Name(name).append(component);
  }

  static Interest interest(Name name, boolean canBePrefix, boolean mustBeFresh) {
    return new Interest(name).setCanBePrefix(canBePrefix).setMustBeFresh(mustBeFresh);
  }

  static Data data(Name name, Blob content, Duration freshness) {
    Data data = new Data(name).setContent(content);
    data.getMetaInfo().setFreshnessPeriod((double) freshness.toMillis());
    return data;
  }

  /** Signs with DigestSha256 and encodes. */
  static Blob seal(Data data) {
    data.setSignature(new DigestSha256Signature());
    byte[] digest = Common.digestSha256(data.wireEncode(FORMAT).signedBuf());
    data.getSignature().setSignature(new Blob(digest, false));
    return data.wireEncode(FORMAT);
  }
}
