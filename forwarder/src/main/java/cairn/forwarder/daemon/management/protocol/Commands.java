package cairn.forwarder.daemon.management.protocol;

import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import java.security.SecureRandom;

/** The names that commands are sent to, and the way a client signs one. */
public final class Commands {
  public static final Name LOCAL = Name.of("/localhost/nfd");
  public static final Name REMOTE = Name.of("/localhop/nfd");

  private Commands() {}

  /** The name of a command or dataset such as {@code faces/list}. */
  public static Name local(String verb) {
    return Name.of(LOCAL + "/" + verb);
  }

  public static InterestBuilder signed(
      Name command, ControlParameters parameters, Signer signer, long wallMillis) {
    return stamped(
        new InterestBuilder(command.append(Tlv.GENERIC, parameters.encode())), signer, wallMillis);
  }

  /** Signs the Interest, with the nonce and time that guard against replays. */
  public static InterestBuilder stamped(InterestBuilder interest, Signer signer, long wallMillis) {
    TlvWriter fields =
        new TlvWriter().header(Tlv.SIGNATURE_NONCE, 8).fixed(new SecureRandom().nextLong(), 8);
    return interest
        .mustBeFresh(true)
        .signed(signer, fields.number(Tlv.SIGNATURE_TIME, wallMillis).toBytes());
  }
}
