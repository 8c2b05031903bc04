package cairn.forwarder.core.store.common;

import com.google.common.collect.Sets;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Hands out pages of one size, for stored packets and for the disk's index. Pages outside the heap
 * cost the garbage collector nothing. They are allocated in growing blocks, which the system can
 * back with huge pages. Any thread may use a pool.
 */
public final class PagePool {
  private static final int MAX_BLOCK_BYTES = 8 << 20;
  private static final int GROWTH_DIVISOR = 4;

  private final int pageBytes;
  private final int heapPages;
  private final Deque<ByteBuffer> spare = new ArrayDeque<>();
  private final List<List<ByteBuffer>> blocks = new ArrayList<>();
  private int pageCount;

  /** The first {@code heapPages} pages lie in the heap, and all others outside it. */
  public PagePool(int pageBytes, int heapPages) {
    this.pageBytes = pageBytes;
    this.heapPages = heapPages;
  }

  /** Returns a page, which may still hold what its last user wrote. */
  public synchronized ByteBuffer take() {
    if (spare.isEmpty()) {
      addBlock();
    }
    return spare.pop();
  }

  public synchronized void giveBack(ByteBuffer page) {
    spare.push(page);
  }

  private void addBlock() {
    boolean isInHeap = pageCount < heapPages;
    int count =
        isInHeap ? 1 : Math.min(MAX_BLOCK_BYTES / pageBytes, 1 + pageCount / GROWTH_DIVISOR);
    ByteBuffer memory =
        isInHeap ? ByteBuffer.allocate(pageBytes) : ByteBuffer.allocateDirect(count * pageBytes);
    List<ByteBuffer> block =
        IntStream.range(0, count)
            .mapToObj(
                page -> memory.slice(page * pageBytes, pageBytes).order(ByteOrder.nativeOrder()))
            .toList();
    blocks.add(block);
    pageCount += count;
    spare.addAll(block);
  }

  /** Lets go of the blocks that have no page in use. */
  public synchronized void trim() {
    Set<ByteBuffer> unused = Sets.newIdentityHashSet();
    unused.addAll(spare);
    for (Iterator<List<ByteBuffer>> each = blocks.iterator(); each.hasNext(); ) {
      List<ByteBuffer> block = each.next();
      if (unused.containsAll(block)) {
        block.forEach(unused::remove);
        pageCount -= block.size();
        each.remove();
      }
    }
    spare.removeIf(page -> !unused.contains(page));
  }
}
