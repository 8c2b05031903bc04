package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;

/**
 * One request at a router, {@code nanos} into the workload: for a packet or, where the workload is
 * fetched in segments, for a whole object.
 *
 * @param bytes of content: the payload for a packet, and the size of an object, which may be 0
 */
public record Arrival(long nanos, int router, Name name, long bytes) {
  /** The name that an object's segments lie under. An object of another size is another version. */
  public Name version() {
    return name.appendNumber(Tlv.VERSION, bytes);
  }
}
