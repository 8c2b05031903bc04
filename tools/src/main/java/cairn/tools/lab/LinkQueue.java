package cairn.tools.lab;

import java.util.ArrayDeque;
import java.util.Deque;

/** The drop-tail queue of one direction of a link that has a bandwidth. */
final class LinkQueue {

  static final long DROPPED = -1;

  private record Waiting(long sentBy, int bytes) {}

  private final long bitsPerSecond;
  private final int limit;
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private long bytes;

  LinkQueue(long bitsPerSecond, int limit) {
    this.bitsPerSecond = bitsPerSecond;
    this.limit = limit;
  }

  /** Queues a frame. Returns the nanoseconds until its last bit has left, or {@link #DROPPED}. */
  long add(long now, int frameBytes) {
    release(now);
    // The first frame is being transmitted, so it does not count against the limit.
    if (waiting.size() > limit) {
      return DROPPED;
    }
    long start = waiting.isEmpty() ? now : waiting.getLast().sentBy;
    long sentBy = start + Math.round(1e9 * Byte.SIZE * frameBytes / bitsPerSecond);
    waiting.add(new Waiting(sentBy, frameBytes));
    bytes += frameBytes;
    return sentBy - now;
  }

  long bytes(long now) {
    release(now);
    return bytes;
  }

  private void release(long now) {
    while (!waiting.isEmpty() && waiting.getFirst().sentBy <= now) {
      bytes -= waiting.removeFirst().bytes;
    }
  }
}
