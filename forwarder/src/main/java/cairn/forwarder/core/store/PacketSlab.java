package cairn.forwarder.core.store;

import cairn.forwarder.core.store.common.PagePool;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.time.Scheduler;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A slab allocator for the bytes of stored packets. Packets are grouped into size classes, 16 bytes
 * apart, and those of one class lie side by side in its pages. A class has at most one hole: when a
 * second appears, the class's last packet is moved into the first. So no mix of sizes can fragment
 * the pages.
 */
final class PacketSlab {
  /**
   * Is told when a packet has been moved. The owner is the number that the packet was added with.
   */
  interface Owners {
    void moved(int owner, int place);
  }

  static final int NO_ROOM = -1;

  private static final int PAGE_SIZE = 1 << 16;

  private static final int GRAIN = 16;
  private static final int OWNER_SIZE = Integer.BYTES;

  private final boolean offHeap;
  private final Owners owners;
  private final @Nullable SizeClass[] sizeClasses =
      new SizeClass[(Tlv.MAX_PACKET_SIZE + OWNER_SIZE) / GRAIN + 2];
  private final PagePool pool;

  PacketSlab(Scheduler scheduler, boolean offHeap, Owners owners) {
    this.offHeap = offHeap;
    this.owners = owners;
    this.pool = new PagePool(PAGE_SIZE, offHeap ? 0 : Integer.MAX_VALUE);
    pool.trimWith(scheduler, this::pageMoves);
  }

  /** Returns the packet's place in its size class, or {@link #NO_ROOM} if memory has run out. */
  int add(int owner, Packet packet) {
    SizeClass sizeClass = sizeClassOf(packet.size());
    int place = sizeClass.hole;
    if (place >= 0) {
      sizeClass.hole = -1;
    } else if (sizeClass.count < sizeClass.pages.size() * sizeClass.perPage || addPage(sizeClass)) {
      place = sizeClass.count++;
    } else {
      return NO_ROOM;
    }
    int at = sizeClass.offset(place);
    sizeClass
        .page(place)
        .putInt(at, owner)
        .put(at + OWNER_SIZE, packet.array(), packet.offset(), packet.size());
    return place;
  }

  byte[] read(int place, int size) {
    SizeClass sizeClass = sizeClassOf(size);
    byte[] packet = new byte[size];
    sizeClass.page(place).get(sizeClass.offset(place) + OWNER_SIZE, packet);
    return packet;
  }

  void remove(int place, int size) {
    SizeClass sizeClass = sizeClassOf(size);
    int olderHole = sizeClass.hole;
    sizeClass.hole = place;
    if (olderHole < 0) {
      return;
    }
    int last = --sizeClass.count;
    if (last == place) {
      sizeClass.hole = olderHole;
    } else if (last != olderHole) {
      sizeClass
          .page(olderHole)
          .put(
              sizeClass.offset(olderHole),
              sizeClass.page(last),
              sizeClass.offset(last),
              sizeClass.stride);
      owners.moved(sizeClass.page(olderHole).getInt(sizeClass.offset(olderHole)), olderHole);
    }
    if (last % sizeClass.perPage == 0) {
      pool.giveBack(sizeClass.pages.remove(sizeClass.pages.size() - 1));
    }
  }

  private Stream<Runnable> pageMoves() {
    return Stream.of(sizeClasses)
        .filter(Objects::nonNull)
        .flatMap(
            sizeClass ->
                IntStream.range(0, sizeClass.pages.size())
                    .mapToObj(page -> () -> relocate(sizeClass.pages, page)));
  }

  private void relocate(List<ByteBuffer> pages, int page) {
    if (page < pages.size()) {
      pages.set(page, pool.relocate(pages.get(page)));
    }
  }

  long allocatedBytes() {
    return pool.allocatedBytes();
  }

  private boolean addPage(SizeClass sizeClass) {
    try {
      return sizeClass.pages.add(pool.take());
    } catch (OutOfMemoryError e) {
      // The router can carry on without more direct memory, but not with a full heap.
      if (!offHeap) {
        throw e;
      }
      return false;
    }
  }

  private SizeClass sizeClassOf(int size) {
    int grains = (size + OWNER_SIZE + GRAIN - 1) / GRAIN;
    SizeClass sizeClass = sizeClasses[grains];
    if (sizeClass == null) {
      sizeClass = new SizeClass(grains * GRAIN);
      sizeClasses[grains] = sizeClass;
    }
    return sizeClass;
  }

  /** The pages of one size class. Each packet is preceded by the number of its owner. */
  private static final class SizeClass {
    final int stride;
    final int perPage;
    final List<ByteBuffer> pages = new ArrayList<>();
    int count;
    int hole = -1;

    SizeClass(int stride) {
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
