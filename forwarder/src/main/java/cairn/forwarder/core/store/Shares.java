package cairn.forwarder.core.store;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.util.accounting.Counters;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Divides the {@link StoreLimits} among prefixes. The root has what the other prefixes leave. When
 * the prefixes change, entries move to their new shares a step at a time.
 */
final class Shares {
  private final StoreLimits limits;
  private final Counters counters;
  private final StoredPackets packets;
  private final Deque<Share> retired = new ArrayDeque<>();

  /**
   * The share of each slot that {@link #bySlot} lacks, so that an undivided store needs no array.
   */
  private final Share original;

  private @Nullable Share[] bySlot = {};
  private PrefixMap<Share> byPrefix = new PrefixMap<>();
  private Map<Name, Double> fractions = Map.of();
  private List<Share> current;

  Shares(Counters counters, StoredPackets packets, StoreLimits limits) {
    this.limits = limits;
    this.counters = counters;
    this.packets = packets;
    this.original = newShare(Name.ROOT);
    this.current = List.of(original);
    byPrefix.put(Name.ROOT, original);
  }

  private Share newShare(Name prefix) {
    return new Share(prefix, new EvictionOrder(counters, packets::nameOf));
  }

  /**
   * Sets the fraction of each prefix except the root, and the policy of each prefix and the root.
   */
  void divide(Map<Name, Double> next, Map<Name, EvictionPolicy> policies) {
    if (!next.keySet().equals(fractions.keySet())) {
      retired.addAll(current);
      current = policies.keySet().stream().sorted().map(this::newShare).toList();
      byPrefix = new PrefixMap<>();
      current.forEach(share -> byPrefix.put(share.prefix, share));
    }
    fractions = next;
    policies.forEach((prefix, policy) -> forName(prefix).order.use(policy));
  }

  void applyLimits() {
    for (Share share : current) {
      share.capacity = (int) ContentStore.portion(limits.capacity(), share.prefix, fractions);
      share.maxBytes = ContentStore.portion(limits.maxBytes(), share.prefix, fractions);
    }
  }

  /** Whether something must be evicted before the share can take the Data. */
  boolean isFullFor(Data data, Share share) {
    return share.isFullFor(data.size())
        || packets.count() >= limits.capacity()
        || packets.bytes() + data.size() > limits.maxBytes()
        || packets.nodes.inUse() > limits.maxNodes();
  }

  /** Whether the share or the whole store holds too much, as it does after a limit was lowered. */
  boolean isOverLimit(Share share) {
    return packets.count() > limits.capacity()
        || packets.bytes() > limits.maxBytes()
        || share.isOverLimit();
  }

  /**
   * The slot to evict so that the share can take the Data, or {@link NodePool#NONE}. Another share
   * loses a packet only if this one has none to give and is within its own limits.
   */
  int victimFor(Data data, Share share) {
    if (share.hasVictim()) {
      return share.order.victim();
    }
    Share other = share.isFullFor(data.size()) ? null : find(Share::hasVictim);
    return other == null ? NodePool.NONE : other.order.victim();
  }

  Share forName(Name name) {
    return current.size() == 1 ? current.get(0) : requireNonNull(byPrefix.longestMatch(name));
  }

  Share of(int slot) {
    Share share = slot < bySlot.length ? bySlot[slot] : null;
    return share == null ? original : share;
  }

  @CanIgnoreReturnValue
  Share onInsert(int slot, Name name) {
    Share share = forName(name);
    if (!share.equals(original)) {
      bySlot = slot < bySlot.length ? bySlot : Arrays.copyOf(bySlot, slot + slot / 2 + 16);
      bySlot[slot] = share;
    }
    share.onInsert(slot, name, packets.sizeOf(slot));
    return share;
  }

  /** The first share, current or retired, that passes the test. It is null if none does. */
  @Nullable Share find(Predicate<Share> test) {
    return all().filter(test).findFirst().orElse(null);
  }

  Stream<Share> all() {
    return Stream.concat(retired.stream(), current.stream());
  }

  /** Tries a step of background work on each share in turn. Returns false if none had any to do. */
  boolean step(Predicate<EvictionOrder> step) {
    for (Share share : retired) {
      if (step.test(share.order)) {
        return true;
      }
    }
    for (Share share : current) {
      if (step.test(share.order)) {
        return true;
      }
    }
    return false;
  }

  /** Moves one entry from a retired share to its new one. Returns false if none is left. */
  boolean moveOne() {
    Share old = retired.peek();
    if (old == null) {
      return false;
    }
    if (old.size == 0) {
      retired.remove();
      return true;
    }
    boolean isPinned = !old.hasVictim();
    int slot = isPinned ? old.order.pins.any() : old.order.victim();
    old.onRemove(slot, packets.sizeOf(slot), false);
    Share share = onInsert(slot, packets.nameOf(slot));
    if (isPinned) {
      share.order.pin(slot);
    }
    return true;
  }
}
