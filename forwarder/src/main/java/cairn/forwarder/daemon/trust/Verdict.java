package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.Name;

/** What came of validating a packet. */
public sealed interface Verdict {
  /**
   * {@code key} is the name of the signer's key, and the root for a digest or if none was sought.
   */
  record Valid(Name key) implements Verdict {}

  /** The packet is not to be trusted. */
  record Invalid(String reason) implements Verdict {}

  /** Too many packets wait already, so this one was not looked at. */
  record Overloaded() implements Verdict {}
}
