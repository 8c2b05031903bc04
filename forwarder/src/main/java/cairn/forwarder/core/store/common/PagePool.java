package cairn.forwarder.core.store.common;

import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.collect.Sets;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hands out pages of one size, for stored packets and for the disk's index. Pages outside the heap
 * cost the garbage collector nothing. They are allocated in growing blocks, which the system can
 * back with huge pages. Any thread may take a page.
 *
 * <p>When many pages are spare, the pool gives memory back. It retires its newest blocks, and has
 * the owner move the pages that it still uses out of them, a few at a time.
 */
public final class PagePool {
  private static final int MAX_BLOCK_BYTES = 8 << 20;
  private static final int GROWTH_DIVISOR = 4;

  private static final int MAX_SPARE_BYTES = 16 << 20;
  private static final long TRIM_DELAY_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final int MOVED_BYTES_A_SLICE = 2 << 20;
  private static final long SLICE_GAP_NANOS = 500_000;

  private final int pageBytes;
  private final int heapPages;
  private final Deque<ByteBuffer> spare = new ArrayDeque<>();
  private final List<List<ByteBuffer>> blocks = new ArrayList<>();

  /** The pages of retired blocks that are still in use. */
  private final Set<ByteBuffer> retired = Sets.newIdentityHashSet();

  private int pageCount;
  private long movedBytes;
  private @Nullable Trimmer trimmer;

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
    if (retired.isEmpty() || !retired.remove(page)) {
      spare.push(page);
    }
    if (trimmer != null && hasSurplus()) {
      trimmer.startSoon();
    }
  }

  private boolean hasSurplus() {
    return (long) spare.size() * pageBytes > MAX_SPARE_BYTES;
  }

  public synchronized long allocatedBytes() {
    return (long) pageCount * pageBytes;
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

  /**
   * Lets the pool give memory back. From now on, only the scheduler's thread may return pages.
   *
   * @param moves tasks that each pass a few of the owner's pages through {@link #relocate}
   */
  public synchronized void trimWith(Scheduler scheduler, Supplier<Stream<Runnable>> moves) {
    trimmer = new Trimmer(scheduler, moves);
  }

  /** Returns the page to use in place of this one, with the same contents. */
  public synchronized ByteBuffer relocate(ByteBuffer page) {
    if (!retired.remove(page)) {
      return page;
    }
    movedBytes += pageBytes;
    return take().put(0, page, 0, pageBytes);
  }

  private synchronized void retireBlocks() {
    int unneeded = spare.size();
    while (!blocks.isEmpty() && blocks.get(blocks.size() - 1).size() <= unneeded) {
      List<ByteBuffer> block = blocks.remove(blocks.size() - 1);
      retired.addAll(block);
      unneeded -= block.size();
      pageCount -= block.size();
    }
    spare.removeIf(retired::remove);
  }

  /** Empties the retired blocks in slices, on the router's thread. */
  private final class Trimmer {
    private final Scheduler scheduler;
    private final Supplier<Stream<Runnable>> moves;
    private boolean isUnderWay;

    Trimmer(Scheduler scheduler, Supplier<Stream<Runnable>> moves) {
      this.scheduler = scheduler;
      this.moves = moves;
    }

    void startSoon() {
      if (!isUnderWay) {
        isUnderWay = true;
        scheduler.schedule(
            TRIM_DELAY_NANOS,
            () -> {
              retireBlocks();
              slice(moves.get().toList().iterator());
            });
      }
    }

    private void slice(Iterator<Runnable> left) {
      movedBytes = 0;
      for (int step = 0;
          left.hasNext() && step < SlicedTask.STEPS && movedBytes < MOVED_BYTES_A_SLICE;
          step++) {
        left.next().run();
      }
      if (left.hasNext()) {
        scheduler.schedule(SLICE_GAP_NANOS, () -> slice(left));
        return;
      }
      isUnderWay = false;
      if (heapPages < Integer.MAX_VALUE) {
        // Java frees a direct buffer only at a collection, and an idle router has none.
        scheduler.offload(System::gc);
      }
      synchronized (PagePool.this) {
        if (hasSurplus()) {
          startSoon();
        }
      }
    }
  }
}
