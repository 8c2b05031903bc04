package cairn.forwarder.core.store;

import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import com.google.common.collect.Sets;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of stored packets, in pages that the collector never has to copy. Packets of like size
 * lie side by side. Each size keeps at most one hole, so no mix of sizes can fragment the pages.
 */
final class PacketSlab {
  /** Learns where a packet was moved to. */
  interface Owners {
    void moved(int owner, int place);
  }

  static final int NO_ROOM = -1;

  private static final int PAGE_SIZE = 1 << 16;
  private static final int MAX_BLOCK_PAGES = 128;
  private static final int GROWTH_DIVISOR = 4;
  private static final int GRAIN = 16;
  private static final int OWNER_SIZE = Integer.BYTES;

  private final boolean offHeap;
  private final Owners owners;
  private final @Nullable Shelf[] shelves =
      new Shelf[(Tlv.MAX_PACKET_SIZE + OWNER_SIZE) / GRAIN + 2];
  private final Deque<ByteBuffer> sparePages = new ArrayDeque<>();

  private final List<List<ByteBuffer>> blocks = new ArrayList<>();
  private int pageCount;

  PacketSlab(boolean offHeap, Owners owners) {
    this.offHeap = offHeap;
    this.owners = owners;
  }

  /**
   * Returns the packet's place among those of its size, or {@link #NO_ROOM} if memory has run out.
   */
  int add(int owner, Packet packet) {
    Shelf shelf = shelfFor(packet.size());
    int place = shelf.hole;
    if (place >= 0) {
      shelf.hole = -1;
    } else if (shelf.count < shelf.pages.size() * shelf.perPage || addPage(shelf)) {
      place = shelf.count++;
    } else {
      return NO_ROOM;
    }
    int at = shelf.offset(place);
    shelf
        .page(place)
        .putInt(at, owner)
        .put(at + OWNER_SIZE, packet.array(), packet.offset(), packet.size());
    return place;
  }

  byte[] read(int place, int size) {
    Shelf shelf = shelfFor(size);
    byte[] packet = new byte[size];
    shelf.page(place).get(shelf.offset(place) + OWNER_SIZE, packet);
    return packet;
  }

  void remove(int place, int size) {
    Shelf shelf = shelfFor(size);
    int olderHole = shelf.hole;
    shelf.hole = place;
    if (olderHole < 0) {
      return;
    }
    int last = --shelf.count;
    if (last == place) {
      shelf.hole = olderHole;
    } else if (last != olderHole) {
      shelf
          .page(olderHole)
          .put(shelf.offset(olderHole), shelf.page(last), shelf.offset(last), shelf.stride);
      owners.moved(shelf.page(olderHole).getInt(shelf.offset(olderHole)), olderHole);
    }
    if (last % shelf.perPage == 0) {
      sparePages.push(shelf.pages.remove(shelf.pages.size() - 1));
    }
  }

  /** Lets go of the blocks that have no page in use. */
  void trim() {
    Set<ByteBuffer> spare = Sets.newIdentityHashSet();
    spare.addAll(sparePages);
    for (Iterator<List<ByteBuffer>> each = blocks.iterator(); each.hasNext(); ) {
      List<ByteBuffer> block = each.next();
      if (spare.containsAll(block)) {
        block.forEach(spare::remove);
        pageCount -= block.size();
        each.remove();
      }
    }
    sparePages.removeIf(page -> !spare.contains(page));
  }

  private boolean addPage(Shelf shelf) {
    if (sparePages.isEmpty() && !allocatePages()) {
      return false;
    }
    return shelf.pages.add(sparePages.pop());
  }

  /** Direct memory comes in growing blocks, which the system can back with huge pages. */
  private boolean allocatePages() {
    int count = offHeap ? Math.min(MAX_BLOCK_PAGES, 1 + pageCount / GROWTH_DIVISOR) : 1;
    ByteBuffer memory;
    try {
      memory =
          offHeap ? ByteBuffer.allocateDirect(count * PAGE_SIZE) : ByteBuffer.allocate(PAGE_SIZE);
    } catch (OutOfMemoryError e) {
      if (!offHeap) {
        throw e;
      }
      return false;
    }
    List<ByteBuffer> block =
        IntStream.range(0, count)
            .mapToObj(page -> memory.slice(page * PAGE_SIZE, PAGE_SIZE))
            .toList();
    blocks.add(block);
    pageCount += count;
    return sparePages.addAll(block);
  }

  private Shelf shelfFor(int size) {
    int grains = (size + OWNER_SIZE + GRAIN - 1) / GRAIN;
    Shelf shelf = shelves[grains];
    if (shelf == null) {
      shelf = new Shelf(grains * GRAIN);
      shelves[grains] = shelf;
    }
    return shelf;
  }

  /** The packets of one size. */
  private static final class Shelf {
    final int stride;
    final int perPage;
    final List<ByteBuffer> pages = new ArrayList<>();
    int count;
    int hole = -1;

    Shelf(int stride) {
      this.stride = stride;
      this.perPage = PAGE_SIZE / stride;
    }

    ByteBuffer page(int place) {
      return pages.get(place / perPage);
    }

    int offset(int place) {
      return place % perPage * stride;
    }
  }
}
