package cairn.forwarder.core.link;

import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Alarm;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A packet's way out: it may get a congestion mark and wait in the queue, and is then fragmented
 * and, on a reliable link, kept for retransmission.
 */
final class LinkSender implements Retransmitter.Link {
  /** An Ack waits this long for a frame to travel with. */
  static final long ACK_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

  final SendQueue queue;

  private final LinkService link;
  private final LinkContext context;
  private final Fragmenter fragmenter;
  private final PendingAcks acks = new PendingAcks();
  private final Alarm ackAlarm;
  private final Consumer<Fragment> fragments = this::sendFragment;
  private @Nullable Retransmitter retransmitter;

  LinkSender(LinkService link, LinkContext context) {
    this.link = link;
    this.context = context;
    this.queue = new SendQueue(context.budget);
    this.fragmenter = new Fragmenter(firstNumber());
    this.ackAlarm = new Alarm(context.scheduler, this::sendAcks);
  }

  /**
   * Numbering starts from the time of day, so a peer never sees the numbers of an earlier face
   * again.
   */
  private long firstNumber() {
    return context.scheduler.wallMillis() << 20;
  }

  void setRetransmitting(boolean value) {
    if (value && retransmitter == null) {
      retransmitter = new Retransmitter(this, context, link.counters(), firstNumber());
    } else if (!value && retransmitter != null) {
      retransmitter.close();
      retransmitter = null;
    }
  }

  /** Sends the packet, or queues it, or drops it if the queue is full. */
  void send(Frame.Kind kind, Packet packet, LinkHeaders headers, boolean isReserved) {
    long arrivedMark = headers.congestionMark;
    long queued = queue.bytes() + link.channel.queuedBytes();
    // The router's own messages end at another router, where a congestion mark would slow nobody.
    if (kind != Frame.Kind.CONTROL && link.congestion().shouldMark(queued, context.scheduler)) {
      headers.congestionMark = 1;
      link.counters().congestionMarks++;
      context.counters.count(Counter.CONGESTION_MARKS);
    }
    if (queue.bytes() > 0 || isFull()) {
      enqueue(context.writer.prepare(kind, packet, headers), isReserved);
    } else if (retransmitter == null && headers.isEmpty() && packet.size() <= link.mtu()) {
      transmit(context.writer.bare(kind, packet));
    } else {
      write(context.writer.prepare(kind, packet, headers));
    }
    // The same headers may go to another face, which is not congested.
    headers.congestionMark = arrivedMark;
  }

  /** Sends a frame at once or not at all, for frames that are useless when late. */
  void sendIfRoom(Frame frame) {
    if (link.face.isUp() && !isFull()) {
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
    ackAlarm.ringBy(context.scheduler.now() + ACK_DELAY_NANOS);
  }

  @Override
  public boolean isFull() {
    return link.channel.isFull();
  }

  @Override
  public void transmit(Fragment fragment, long txSequence, boolean isRepeat) {
    Frame.Kind kind = isRepeat ? Frame.Kind.REPAIR : fragment.whole().kind();
    transmit(context.writer.reliable(fragment, kind, txSequence, acks, link.mtu()));
  }

  private void transmit(Frame frame) {
    link.counters().countSent(frame);
    link.channel.send(frame);
  }

  private void enqueue(OutgoingPacket packet, boolean isReserved) {
    if (!queue.offer(packet, isReserved)) {
      link.counters().queueDrops++;
      context.counters.warn(
          Counter.SEND_QUEUE_FULL,
          () -> "dropped a packet for " + link.face + ": the link or the reader is too slow");
    }
  }

  private void write(OutgoingPacket packet) {
    if (retransmitter != null) {
      fragmenter.cut(packet, link.mtu() - LinkFrame.ACK_SIZE, fragments);
      return;
    }
    Frame whole = context.writer.whole(packet);
    if (whole.size() <= link.mtu()) {
      transmit(whole);
    } else {
      fragmenter.cut(packet, link.mtu(), fragments);
    }
  }

  private void sendFragment(Fragment fragment) {
    if (retransmitter == null || !retransmitter.send(fragment)) {
      transmit(context.writer.fragment(fragment));
    }
  }

  private void sendAcks() {
    while (!acks.isEmpty() && link.face.isUp() && !isFull()) {
      transmit(context.writer.acks(acks, link.mtu()));
    }
  }
}
