package cairn.strategies.marking;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Directory;
import com.google.common.collect.Iterators;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Pins in the store the packets of the objects that a {@link Directory} assigns to this router.
 * Such an object is said to be <i>marked</i> here (Li et al. 2012); this has nothing to do with
 * packet marks. An object's packets are dropped when their lifetime is over.
 */
public final class MarkTable {
  /**
   * A new directory is applied in slices of so many copies, and packets are forwarded in between.
   */
  private static final int SLICE = 64;

  private static final Duration SLICE_GAP = Duration.ofNanos(500_000);

  private final StrategyContext context;
  private final Store store;
  private final int self;
  private final @Nullable Duration lifetime;
  private final ToLongFunction<Name> keyOf;

  /** The pinned packets by their object's key, in the order in which they expire. */
  private final Map<Long, KeptPackets> copies = new LinkedHashMap<>();

  private Directory marks = Directory.EMPTY;
  private Iterator<Runnable> steps = Collections.emptyIterator();
  private int keptPackets;
  private boolean isTimerSet;

  /** If the lifetime is null, copies stay for as long as they are marked. */
  public MarkTable(
      StrategyContext context, @Nullable Duration lifetime, ToLongFunction<Name> keyOf) {
    this.context = context;
    this.lifetime = lifetime;
    this.keyOf = keyOf;
    store = context.store();
    self = selfIn(context);
  }

  /** This router's number in a directory. A router without a domain has the number 0. */
  public static int selfIn(StrategyContext context) {
    return context.domain().map(Domain::self).orElse(0);
  }

  public Directory directory() {
    return marks;
  }

  /** The object's size in packets if it is marked here, and otherwise 0. */
  public int sizeOf(long key) {
    Directory.Entry entry = marks.get(key);
    return entry != null && entry.isAt(self) ? entry.size() : 0;
  }

  public boolean includes(Name packet) {
    return sizeOf(keyOf.applyAsLong(packet)) > 0;
  }

  public int keptPackets() {
    return keptPackets;
  }

  /**
   * Changes to a new directory. Objects that are no longer marked are released to the eviction
   * policy, and those of the given packets that are stored and marked are pinned.
   */
  public void follow(Directory next, Stream<Name> packets) {
    steps.forEachRemaining(Runnable::run);
    Stream<Runnable> releases =
        marks.lostBy(self, next).stream()
            .map(lost -> () -> releaseBeyond(lost.key(), sizeOf(lost.key())));
    Stream<Runnable> keeps = packets.map(packet -> () -> keep(keyOf.applyAsLong(packet), packet));
    marks = next;
    steps = Iterators.concat(releases.iterator(), keeps.iterator());
    takeSlice();
  }

  /** Pins a stored packet if its object is marked here. Returns whether the object is marked. */
  @CanIgnoreReturnValue
  public boolean keep(long key, Name packet) {
    int size = sizeOf(key);
    if (size > 0 && store.keep(packet)) {
      KeptPackets copy = copies.computeIfAbsent(key, absent -> newCopy());
      keptPackets += copy.add(packet) ? 1 : 0;
      releaseBeyond(key, size);
    }
    return size > 0;
  }

  /**
   * Returns whether an arriving packet's object is marked here. If it is, this releases the
   * object's oldest packets as needed to make room for the new one.
   */
  boolean makeRoom(long key, Name packet) {
    int size = sizeOf(key);
    KeptPackets copy = size > 0 ? copies.get(key) : null;
    if (copy != null && !copy.contains(packet)) {
      releaseBeyond(key, size - 1);
    }
    return size > 0;
  }

  public Stream<Long> ownKeys() {
    return marks.entries().stream().filter(entry -> entry.isAt(self)).map(Directory.Entry::key);
  }

  /** Any packet of that object that is pinned and stored. */
  public Optional<Name> packetOf(long key) {
    return Optional.ofNullable(copies.get(key))
        .flatMap(copy -> copy.names().stream().filter(store::contains).findFirst());
  }

  private void takeSlice() {
    Iterators.limit(steps, SLICE).forEachRemaining(Runnable::run);
    if (steps.hasNext()) {
      context.after(SLICE_GAP, this::takeSlice);
    }
  }

  private KeptPackets newCopy() {
    if (lifetime != null && !isTimerSet) {
      isTimerSet = true;
      context.after(lifetime, this::expire);
    }
    return new KeptPackets(lifetime == null ? 0 : context.now() + lifetime.toNanos());
  }

  private void releaseBeyond(long key, int size) {
    KeptPackets copy = size == 0 ? copies.remove(key) : copies.get(key);
    while (copy != null && copy.size() > size) {
      keptPackets--;
      store.release(copy.removeOldest());
    }
  }

  private void expire() {
    for (Iterator<KeptPackets> each = copies.values().iterator(); each.hasNext(); each.remove()) {
      KeptPackets oldest = each.next();
      if (oldest.expiry > context.now()) {
        context.after(Duration.ofNanos(oldest.expiry - context.now()), this::expire);
        return;
      }
      oldest.names().forEach(store::drop);
      keptPackets -= oldest.size();
      context.count("expired", oldest.size());
    }
    isTimerSet = false;
  }
}
