package cairn.strategies.eviction;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.Plugin;
import java.util.List;

/** Offers the eviction policies to the router. */
public final class EvictionPlugin implements Plugin {
  @Override
  public List<EvictionType> evictions() {
    return List.of(
        EvictionType.of(
            "lru",
            "Evicts the entry used least recently. Both a hit and storing it again count as uses.",
            (capacity, random) -> new OldestFirst(capacity, /* refreshes= */ true)),
        EvictionType.of(
            "fifo",
            "Evicts the entry that was stored first.",
            (capacity, random) -> new OldestFirst(capacity, /* refreshes= */ false)),
        EvictionType.of("random", "Evicts an entry chosen at random.", RandomEviction::new),
        EvictionType.of(
            "lfu",
            "Evicts the entry used least often since it was stored, and on a tie the one used least recently.",
            (capacity, random) -> new Lfu(capacity)),
        EvictionType.of(
            "s3-fifo",
            "New entries wait in a small queue, and leave early unless they are used again (Yang 2023).",
            S3Fifo::new),
        EvictionType.of(
            "w-tinylfu",
            "A new entry stays only if it is requested more often than the entry that it would evict (Einziger 2017).",
            WindowTinyLfu::new),
        EvictionType.of(
            "arc",
            "Balances recent against frequent entries by the misses of each (Megiddo 2003).",
            Arc::new),
        EvictionType.of(
            "sieve",
            "Goes through the entries from old to new, and evicts the first that was not used since the last pass (Zhang 2024).",
            (capacity, random) -> new Sieve(capacity)),
        LruMad.TYPE,
        TwoLru.TYPE,
        SegmentedLru.TYPE,
        Gdsf.TYPE,
        PriorityFifo.TYPE);
  }
}
