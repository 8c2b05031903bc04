package cairn.forwarder.core.store.common;

import cairn.forwarder.packet.Name;

/**
 * Says which stored packets may still be served. Each packet is stored with a <em>stamp</em>, a
 * number that stands for the trust policy and the anchor that it was verified with, or 0 if it was
 * not verified. Any thread may ask.
 */
@FunctionalInterface
public interface Trust {
  Trust EVERYTHING = (name, stamp, storedAfter) -> true;

  /** {@code storedAfter} is a time before the packet was stored, in milliseconds since 1970. */
  boolean accepts(Name name, long stamp, long storedAfter);

  /** Asks about a packet that was stored at an unknown time. */
  default boolean accepts(Name name, long stamp) {
    return accepts(name, stamp, 0);
  }
}
