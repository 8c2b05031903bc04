package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How often one router's consumers fetch one object.
 *
 * @param rate the share of all fetches
 * @param size in packets
 */
public record WorkloadDemand(int router, Name name, double rate, int size) {
  /**
   * Returns the names of the object's packets: its own name if it is one packet, and otherwise its
   * segments' names.
   */
  public List<Name> packets() {
    return IntStream.range(0, size).mapToObj(i -> packet(name, size, i)).toList();
  }

  static Name packet(Name object, int size, int index) {
    return size == 1 ? object : object.appendNumber(Tlv.SEGMENT, index);
  }
}
