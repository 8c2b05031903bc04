package cairn.forwarder.core.face;

import cairn.forwarder.packet.LinkFrame;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Alarm;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A packet's way out of a face: congestion marking, the queue, fragmentation and reliability. */
final class LinkSender implements Retransmitter.Link {
  /** An Ack waits this long for a frame to travel with. */
  static final long ACK_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

  final SendQueue queue;

  private final Face face;
  private final FaceTable table;
  private final Fragmenter fragmenter;
  private final PendingAcks acks = new PendingAcks();
  private final Alarm ackAlarm;
  private final Consumer<Fragment> fragments = this::sendFragment;
  private @Nullable Retransmitter retransmitter;

  LinkSender(Face face, FaceTable table) {
    this.face = face;
    this.table = table;
    this.queue = new SendQueue(table.budget);
    this.fragmenter = new Fragmenter(firstNumber());
    this.ackAlarm = new Alarm(table.scheduler, this::sendAcks);
  }

  /** From the time of day, so that a peer never sees a number of an earlier face again. */
  private long firstNumber() {
    return table.scheduler.wallMillis() << 20;
  }

  void setRetransmitting(boolean value) {
    if (value && retransmitter == null) {
      retransmitter = new Retransmitter(this, table, face.counters(), firstNumber());
    } else if (!value && retransmitter != null) {
      retransmitter.close();
      retransmitter = null;
    }
  }

  /**
   * Sends the packet, or queues it, or drops it for want of room.
   *
   * @param isPromised whether the pacer kept room for it
   */
  void send(Frame.Kind kind, Packet packet, LinkHeaders headers, boolean isPromised) {
    long arrivedMark = headers.congestionMark;
    long queued = queue.bytes() + face.transport().queuedBytes();
    // The router's own messages end at another router, where a congestion mark would slow nobody.
    if (kind != Frame.Kind.CONTROL && face.congestion().shouldMark(queued, table.scheduler)) {
      headers.congestionMark = 1;
      face.counters().congestionMarks++;
      table.counters.count(Counter.CONGESTION_MARKS);
    }
    if (queue.bytes() > 0 || isFull()) {
      enqueue(table.writer.prepare(kind, packet, headers), isPromised);
    } else if (retransmitter == null && headers.isEmpty() && packet.size() <= face.mtu()) {
      transmit(table.writer.bare(kind, packet));
    } else {
      write(table.writer.prepare(kind, packet, headers));
    }
    // The same headers may go to another face, which is not congested.
    headers.congestionMark = arrivedMark;
  }

  /** Sends a frame that is worth nothing late, unless it would have to wait. */
  void sendIfRoom(Frame frame) {
    if (!isFull()) {
      transmit(frame);
    }
  }

  void resume() {
    sendAcks();
    if (retransmitter != null) {
      retransmitter.check();
    }
    while (queue.bytes() > 0 && !isFull()) {
      write(queue.remove());
    }
  }

  /** Takes the Acks of a frame that has arrived. */
  void takeAcks(LinkFrame frame) {
    if (retransmitter != null && frame.ackCount() > 0) {
      for (int i = 0; i < frame.ackCount(); i++) {
        retransmitter.acknowledge(frame.ack(i));
      }
      retransmitter.check();
    }
  }

  void acknowledge(long txSequence) {
    acks.add(txSequence);
    ackAlarm.ringBy(table.scheduler.now() + ACK_DELAY_NANOS);
  }

  @Override
  public boolean isFull() {
    return face.transport().isFull();
  }

  @Override
  public void transmit(Fragment fragment, long txSequence, boolean isRepeat) {
    Frame.Kind kind = isRepeat ? Frame.Kind.REPAIR : fragment.whole().kind();
    transmit(table.writer.reliable(fragment, kind, txSequence, acks, face.mtu()));
  }

  private void transmit(Frame frame) {
    face.counters().countSent(frame);
    face.transport().send(frame);
  }

  private void enqueue(OutgoingPacket packet, boolean isPromised) {
    if (!queue.offer(packet, isPromised)) {
      face.counters().queueDrops++;
      table.counters.warn(
          Counter.SEND_QUEUE_FULL,
          () -> "dropped a packet for " + face + ": the link or the reader is too slow");
    }
  }

  private void write(OutgoingPacket packet) {
    if (retransmitter != null) {
      fragmenter.cut(packet, face.mtu() - LinkFrame.ACK_SIZE, fragments);
      return;
    }
    Frame whole = table.writer.whole(packet);
    if (whole.size() <= face.mtu()) {
      transmit(whole);
    } else {
      fragmenter.cut(packet, face.mtu(), fragments);
    }
  }

  private void sendFragment(Fragment fragment) {
    if (retransmitter == null || !retransmitter.send(fragment)) {
      transmit(table.writer.fragment(fragment));
    }
  }

  private void sendAcks() {
    while (!acks.isEmpty() && face.isUp() && !isFull()) {
      transmit(table.writer.acks(acks, face.mtu()));
    }
  }
}
