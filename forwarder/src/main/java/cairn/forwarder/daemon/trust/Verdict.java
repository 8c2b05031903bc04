package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.Name;
import org.jspecify.annotations.Nullable;

/** What came of validating a packet. */
public sealed interface Verdict {
  /**
   * The packet passed.
   *
   * @param key the name of the signer's key, or the root if no key was involved
   * @param anchor the trusted certificate that vouches for that key
   */
  record Valid(Name key, @Nullable Certificate anchor) implements Verdict {
    public Valid(Name key) {
      this(key, null);
    }
  }

  /** The packet is not to be trusted. */
  record Invalid(String reason) implements Verdict {}

  /** The packet was not checked, because too many others are waiting. */
  record Overloaded() implements Verdict {}
}
