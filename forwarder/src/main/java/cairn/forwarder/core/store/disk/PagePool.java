package cairn.forwarder.core.store.disk;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The memory of the index, in pages that are used again and again. All but the first few lie
 * outside the heap, where the collector would copy them and keep as much again in reserve.
 */
final class PagePool {
  static final int PAGE_BITS = 12;
  static final int PAGE_BYTES = 1 << PAGE_BITS;

  private static final int PAGES_IN_THE_HEAP = 512;
  private static final int PAGES_AT_ONCE = 512;
  private static final byte[] ZEROS = new byte[PAGE_BYTES];

  private final Deque<ByteBuffer> spare = new ArrayDeque<>();
  private int pagesInTheHeap;

  /** A page of zeros. Any thread may ask. */
  synchronized ByteBuffer take() {
    if (!spare.isEmpty()) {
      return spare.pop().put(0, ZEROS);
    }
    if (pagesInTheHeap < PAGES_IN_THE_HEAP) {
      pagesInTheHeap++;
      return ByteBuffer.allocate(PAGE_BYTES).order(ByteOrder.nativeOrder());
    }
    ByteBuffer memory = ByteBuffer.allocateDirect(PAGES_AT_ONCE * PAGE_BYTES);
    for (int page = 0; page < PAGES_AT_ONCE; page++) {
      spare.add(memory.slice(page * PAGE_BYTES, PAGE_BYTES).order(ByteOrder.nativeOrder()));
    }
    return spare.pop();
  }

  synchronized void giveBack(ByteBuffer page) {
    spare.push(page);
  }
}
