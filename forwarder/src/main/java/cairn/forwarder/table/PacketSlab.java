package cairn.forwarder.table;

import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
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
  private static final int GRAIN = 16;
  private static final int OWNER_SIZE = Integer.BYTES;

  private final boolean offHeap;
  private final Owners owners;
  private final @Nullable Shelf[] shelves =
      new Shelf[(Tlv.MAX_PACKET_SIZE + OWNER_SIZE) / GRAIN + 2];
  private final Deque<ByteBuffer> sparePages = new ArrayDeque<>();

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

  /** Lets go of the pages that are not in use. */
  void trim() {
    sparePages.clear();
  }

  private boolean addPage(Shelf shelf) {
    ByteBuffer page = sparePages.poll();
    if (page == null) {
      try {
        page = offHeap ? ByteBuffer.allocateDirect(PAGE_SIZE) : ByteBuffer.allocate(PAGE_SIZE);
      } catch (OutOfMemoryError e) {
        if (!offHeap) {
          throw e;
        }
        return false;
      }
    }
    return shelf.pages.add(page);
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
