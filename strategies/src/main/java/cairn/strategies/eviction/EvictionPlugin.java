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
            "The entry used least recently; a hit or a repeated store refreshes.",
            (capacity, random) -> new OldestFirst(capacity, /* refreshes= */ true)),
        EvictionType.of(
            "fifo",
            "The entry stored first.",
            (capacity, random) -> new OldestFirst(capacity, /* refreshes= */ false)),
        EvictionType.of("random", "An entry chosen uniformly.", RandomEviction::new),
        EvictionType.of(
            "lfu",
            "The entry used least often since it was stored; on a tie, least recently.",
            (capacity, random) -> new Lfu(capacity)),
        EvictionType.of(
            "s3-fifo", "A small queue sheds names that are used once (Yang 2023).", S3Fifo::new),
        EvictionType.of(
            "w-tinylfu",
            "A newcomer stays only if asked for more often than the victim (Einziger 2017).",
            WindowTinyLfu::new),
        EvictionType.of(
            "arc",
            "Balances recent against frequent entries by the misses of each (Megiddo 2003).",
            Arc::new),
        EvictionType.of(
            "sieve",
            "A hand sweeps from old to new, and evicts what was not used since it last passed (Zhang 2024).",
            (capacity, random) -> new Sieve(capacity)),
        LruMad.TYPE,
        TwoLru.TYPE,
        SegmentedLru.TYPE,
        Gdsf.TYPE,
        PriorityFifo.TYPE);
  }
}
