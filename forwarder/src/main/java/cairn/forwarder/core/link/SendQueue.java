package cairn.forwarder.core.link;

import java.util.ArrayDeque;

/** The packets that wait for one face's transport. Control packets, such as hellos, go first. */
final class SendQueue {
  private final ArrayDeque<OutgoingPacket> control = new ArrayDeque<>(0);
  private final ArrayDeque<OutgoingPacket> content = new ArrayDeque<>(0);
  private final QueueBudget.Share controlMemory;
  private final QueueBudget.Share contentMemory;

  SendQueue(QueueBudget budget) {
    controlMemory = budget.newShare();
    contentMemory = budget.newShare();
  }

  long bytes() {
    return controlMemory.bytes() + contentMemory.bytes();
  }

  /** Queues the packet, or returns false if there is no room for it. */
  boolean offer(OutgoingPacket packet, boolean isReserved) {
    boolean isControl = packet.kind() == Frame.Kind.CONTROL;
    QueueBudget.Share memory = isControl ? controlMemory : contentMemory;
    if (!(isReserved ? memory.admitsReserved(packet.cost()) : memory.admits(packet.cost()))) {
      return false;
    }
    memory.add(packet.cost());
    return (isControl ? control : content).add(packet);
  }

  /** Removes the next packet. The queue must not be empty. */
  OutgoingPacket remove() {
    boolean isControl = !control.isEmpty();
    OutgoingPacket packet = (isControl ? control : content).remove();
    (isControl ? controlMemory : contentMemory).add(-packet.cost());
    return packet;
  }

  void clear() {
    while (bytes() > 0) {
      remove();
    }
  }
}
