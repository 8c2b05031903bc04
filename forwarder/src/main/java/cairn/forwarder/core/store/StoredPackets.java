package cairn.forwarder.core.store;

import static cairn.forwarder.core.store.NodePool.PLACE;
import static cairn.forwarder.core.store.NodePool.SIZE;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import java.util.Arrays;

/** The packet of each node of the name tree that has one. */
final class StoredPackets {
  private final NodePool nodes;
  private final PacketSlab slab;
  private int count;
  private long bytes;

  StoredPackets(NodePool nodes, boolean offHeap) {
    this.nodes = nodes;
    this.slab = new PacketSlab(offHeap, (node, place) -> nodes.set(node, PLACE, place));
  }

  int count() {
    return count;
  }

  long bytes() {
    return bytes;
  }

  /** Puts it in place of any that the node has; false, with no change, if memory has run out. */
  boolean write(int node, Data data) {
    int place = slab.add(node, data);
    if (place == PacketSlab.NO_ROOM) {
      return false;
    }
    int oldPlace = nodes.get(node, PLACE);
    int oldSize = sizeOf(node);
    nodes.set(node, PLACE, place);
    nodes.set(node, SIZE, data.size());
    bytes += data.size() - oldSize;
    if (oldSize == 0) {
      count++;
    } else {
      slab.remove(oldPlace, oldSize);
    }
    return true;
  }

  void remove(int node) {
    slab.remove(nodes.get(node, PLACE), sizeOf(node));
    bytes -= sizeOf(node);
    count--;
    nodes.set(node, SIZE, 0);
  }

  /** Gives back the memory that is no longer needed. */
  void trim() {
    slab.trim();
  }

  int sizeOf(int node) {
    return nodes.get(node, SIZE);
  }

  Name nameOf(int node) {
    return nameField(wireOf(node)).name();
  }

  /** It is not decoded if it has the likely name. */
  Data read(int node, Name likely) {
    byte[] wire = wireOf(node);
    TlvReader name = nameField(wire);
    return Arrays.equals(wire, name.valueStart(), name.end(), likely.value(), 0, likely.byteSize())
        ? Data.restored(wire, likely)
        : Data.decode(wire);
  }

  private byte[] wireOf(int node) {
    return slab.read(nodes.get(node, PLACE), sizeOf(node));
  }

  private static TlvReader nameField(byte[] wire) {
    return new TlvReader(wire).expect(Tlv.DATA).children().expect(Tlv.NAME);
  }
}
