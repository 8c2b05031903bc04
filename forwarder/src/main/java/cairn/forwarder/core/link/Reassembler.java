package cairn.forwarder.core.link;

import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reassembles fragmented packets for all faces, within {@link Limit#REASSEMBLY}. */
final class Reassembler {
  /** This limit and the timeout are NFD's. The timeout runs from the latest fragment. */
  static final int MAX_FRAGMENTS = 400;

  static final long TIMEOUT_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** A peer that asks for Acks may still be sending a lost fragment again. */
  static final long RELIABLE_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(3);

  /** Roughly the heap that the objects around a partial packet, and around a fragment, take. */
  private static final int PARTIAL_COST = 512;

  private static final int FRAGMENT_COST = 192;

  private record Key(long face, long sender, long firstSequence) implements Comparable<Key> {
    /** Lets a hash map keep its speed when a peer picks sequence numbers that collide. */
    @Override
    public int compareTo(Key other) {
      int byFace =
          face != other.face ? Long.compare(face, other.face) : Long.compare(sender, other.sender);
      return byFace != 0 ? byFace : Long.compare(firstSequence, other.firstSequence);
    }
  }

  private final Scheduler scheduler;
  private final Counters counters;
  private final Limits limits;
  private final Map<Key, Partial> partials = new HashMap<>();
  private long heldBytes;
  private final Alarm sweeper;

  Reassembler(Scheduler scheduler, Counters counters, Limits limits) {
    this.scheduler = scheduler;
    this.counters = counters;
    this.limits = limits;
    this.sweeper = new Alarm(scheduler, this::sweep);
  }

  /** Returns the whole packet once this fragment completes it. */
  @Nullable LinkFrame add(LinkService link, long sender, LinkFrame fragment) {
    Key key = new Key(link.faceId, sender, fragment.sequence() - fragment.fragmentIndex());
    Partial partial = partials.get(key);
    int count = fragment.fragmentCount();
    if (count > MAX_FRAGMENTS || (partial != null && partial.pieces.length != count)) {
      throw new MalformedPacketException(
          "a fragment count is over 400, or differs from the others'");
    }
    if (partial != null && partial.pieces[fragment.fragmentIndex()] != null) {
      return null;
    }
    int cost = fragment.size() + FRAGMENT_COST + (partial == null ? PARTIAL_COST + 8 * count : 0);
    if (!limits.admits(Limit.REASSEMBLY, heldBytes, link.reassemblyBytes, cost)) {
      counters.warn(
          Counter.REASSEMBLY_FULL,
          () -> "dropped a fragment from " + link.face + ": too many partial packets");
      return null;
    }
    if (partial == null) {
      partial = new Partial(link, count);
      partials.put(key, partial);
      scheduleSweep();
    }
    partial.add(fragment);
    partial.deadline =
        scheduler.now() + (fragment.hasTxSequence() ? RELIABLE_TIMEOUT_NANOS : TIMEOUT_NANOS);
    charge(partial, cost);
    if (partial.missing > 0 && partial.size <= Tlv.MAX_PACKET_SIZE) {
      return null;
    }
    // A packet that has grown too large is returned too, and the receiver refuses it.
    partials.remove(key);
    charge(partial, -partial.cost);
    return partial.join();
  }

  private void charge(Partial partial, int cost) {
    partial.cost += cost;
    partial.link.reassemblyBytes += cost;
    heldBytes += cost;
  }

  private void scheduleSweep() {
    if (!partials.isEmpty()) {
      sweeper.ringBy(scheduler.now() + TIMEOUT_NANOS / 4);
    }
  }

  private void sweep() {
    for (Iterator<Partial> all = partials.values().iterator(); all.hasNext(); ) {
      Partial partial = all.next();
      if (partial.deadline <= scheduler.now()) {
        all.remove();
        charge(partial, -partial.cost);
        counters.count(Counter.REASSEMBLY_EXPIRED);
      }
    }

    scheduleSweep();
  }

  private static final class Partial {
    final LinkService link;
    final @Nullable LinkFrame[] pieces;
    LinkHeaders headers = new LinkHeaders();
    long deadline;
    int missing;
    int size;
    int cost;

    Partial(LinkService link, int count) {
      this.link = link;
      this.pieces = new LinkFrame[count];
      this.missing = count;
    }

    void add(LinkFrame fragment) {
      pieces[fragment.fragmentIndex()] = fragment;
      size += fragment.payloadSize();
      missing--;
      if (fragment.fragmentIndex() == 0) {
        headers = fragment.headers();
      }
    }

    LinkFrame join() {
      ByteBuffer whole = ByteBuffer.allocate(size);
      for (LinkFrame piece : pieces) {
        if (piece != null) {
          piece.putPayloadIn(whole);
        }
      }
      return LinkFrame.whole(whole.array(), headers);
    }
  }
}
