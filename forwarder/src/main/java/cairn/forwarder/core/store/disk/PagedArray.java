package cairn.forwarder.core.store.disk;

import cairn.forwarder.core.store.common.PagePool;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * An array of numbers of one width, which start as 0. It lies in pages of a {@link PagePool},
 * unless it is smaller than one page.
 */
final class PagedArray {
  private static final int PAGE_BITS = 12;
  private static final int PAGE_BYTES = 1 << PAGE_BITS;
  private static final int HEAP_PAGES = 512;
  private static final byte[] ZEROS = new byte[PAGE_BYTES];
  private static final ByteBuffer[] NO_PAGES = {};

  private final PagePool pool;
  private final int width;
  private ByteBuffer[] pages = NO_PAGES;
  private int length;

  /** {@code width} is 1, 2, 4 or 8 bytes. The length is rounded up to fill the last page. */
  PagedArray(PagePool pool, int width, int length) {
    this.pool = pool;
    this.width = width;
    if (length * width < PAGE_BYTES) {
      pages = new ByteBuffer[] {ByteBuffer.allocate(length * width).order(ByteOrder.nativeOrder())};
      this.length = length;
    } else {
      growTo(length);
    }
  }

  /**
   * A pool for these arrays. A small index stays in the heap, so that it is freed with its router.
   */
  static PagePool newPool() {
    return new PagePool(PAGE_BYTES, HEAP_PAGES);
  }

  /** Makes the array at least that long, and keeps its contents. */
  void growTo(int least) {
    if (least <= length) {
      return;
    }
    ByteBuffer own = length * width < PAGE_BYTES && pages.length == 1 ? pages[0] : null;
    int pooled = own == null ? pages.length : 0;
    pages = Arrays.copyOf(pages, (least * width + PAGE_BYTES - 1) >>> PAGE_BITS);
    for (int page = pooled; page < pages.length; page++) {
      pages[page] = pool.take().put(0, ZEROS);
    }
    if (own != null) {
      pages[0].put(0, own, 0, own.capacity());
    }
    length = (pages.length << PAGE_BITS) / width;
  }

  int length() {
    return length;
  }

  long memoryBytes() {
    return (long) length * width;
  }

  /** Reads a number. Those narrower than 8 bytes are unsigned. */
  long get(int index) {
    int at = index * width;
    ByteBuffer page = pages[at >>> PAGE_BITS];
    int offset = at & (PAGE_BYTES - 1);
    return switch (width) {
      case Long.BYTES -> page.getLong(offset);
      case Integer.BYTES -> Integer.toUnsignedLong(page.getInt(offset));
      case Character.BYTES -> page.getChar(offset);
      default -> Byte.toUnsignedLong(page.get(offset));
    };
  }

  int getInt(int index) {
    return (int) get(index);
  }

  void set(int index, long value) {
    int at = index * width;
    ByteBuffer page = pages[at >>> PAGE_BITS];
    int offset = at & (PAGE_BYTES - 1);
    switch (width) {
      case Long.BYTES -> page.putLong(offset, value);
      case Integer.BYTES -> page.putInt(offset, (int) value);
      case Character.BYTES -> page.putChar(offset, (char) value);
      default -> page.put(offset, (byte) value);
    }
  }

  void relocate() {
    Arrays.setAll(pages, page -> pool.relocate(pages[page]));
  }

  /** Gives its pages back, and is empty from now on. */
  void release() {
    if (length * width >= PAGE_BYTES) {
      Stream.of(pages).forEach(pool::giveBack);
    }
    pages = NO_PAGES;
    length = 0;
  }
}
