package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;

/**
 * One request at a router, {@code nanos} after the start of the workload. It is for one packet or,
 * with {@code fetch: segments}, for a whole object.
 *
 * @param bytes the size of the content: the payload of a packet, or the size of an object, which
 *     may be 0
 * @param mustBeFresh whether this request sets MustBeFresh, even if the workload as a whole does
 *     not
 * @param suffixLength how many of the name's last components the Interest leaves to CanBePrefix
 */
public record Arrival(
    long nanos, int router, Name name, long bytes, boolean mustBeFresh, int suffixLength) {
  public Arrival(long nanos, int router, Name name, long bytes) {
    this(nanos, router, name, bytes, false, 0);
  }

  /** The name that an object's segments lie under. An object of another size is another version. */
  public Name version() {
    return name.appendNumber(Tlv.VERSION, bytes);
  }
}
