package cairn.tools.apps;

import cairn.forwarder.packet.Tlv;
import java.util.Optional;
import net.named_data.jndn.Name;

/**
 * The names of one object's segments.
 *
 * @param marked whether they use the old marker byte, as jndn's own producers do, and not type 50
 */
record Segments(Name base, boolean marked) {
  /** The object that a segment of this name belongs to, if it is a segment's. */
  static Optional<Segments> of(Name name) {
    return name.size() == 0 || numberOf(name.get(-1)) < 0
        ? Optional.empty()
        : Optional.of(new Segments(name.getPrefix(-1), name.get(-1).isGeneric()));
  }

  /** Negative if it is no segment number. */
  static long numberOf(Name.Component component) {
    // The marker is a zero byte, so it does not change the number.
    boolean marked = component.isSegment() && component.getValue().size() > 1;
    return marked || Packets.isNumber(component, Tlv.SEGMENT) ? component.toNumber() : -1;
  }

  Name name(long number) {
    return Packets.child(
        base, marked ? Name.Component.fromSegment(number) : Packets.number(Tlv.SEGMENT, number));
  }
}
