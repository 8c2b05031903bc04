package cairn.forwarder.daemon.config;

import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.StoreOptions;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import com.google.common.collect.ImmutableList;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Reads the keys that a config's {@code cache} and a scenario have in common. */
public final class StoreSection {
  public static final long MAX_BYTES = 1L << 40;
  private static final int MAX_SHARES = 64;
  private static final int MAX_RATE = 100_000;

  public static final ImmutableList<Keys.Key> KEYS =
      ImmutableList.of(
          new Keys.Key(
              "eviction",
              "`lru`",
              "an eviction policy: a name, or `{name: NAME, PARAMETER: VALUE}`"),
          new Keys.Key(
              "max-size",
              (MAX_BYTES >> 30) + "GiB",
              "the most bytes of packets that the store holds in memory"),
          new Keys.Key(
              "shares",
              "",
              "up to "
                  + MAX_SHARES
                  + " prefixes, each with a part of the store: `{share: 0.3, eviction: gdsf}`"),
          new Keys.Key(
              "prefetch-rate",
              Integer.toString(StoreOptions.USUAL.prefetchRate()),
              "the most prefetches in a second, which may all come at once; 0 allows none"));

  private static final Keys SHARE =
      Keys.ofConfig("cache.shares.PREFIX")
          .key(
              "share",
              Keys.NEEDED,
              "the prefix's fraction of `capacity` and of `max-size`, rounded down")
          .key("eviction", "the store's", "its eviction policy");

  private StoreSection() {}

  /** Reads the keys. A share that names no eviction policy gets {@code eviction}. */
  public static StoreOptions read(
      Function<String, Optional<YamlNode>> keys, Catalogue catalogue, EvictionType eviction) {
    return new StoreOptions(
        keys.apply("max-size")
            .map(node -> node.as(text -> Values.byteSize(text, 0, MAX_BYTES)))
            .orElse(MAX_BYTES),
        keys.apply("shares").map(node -> sharesIn(node, catalogue, eviction)).orElse(Map.of()),
        keys.apply("prefetch-rate")
            .map(node -> node.integer(0, MAX_RATE))
            .orElse(StoreOptions.USUAL.prefetchRate()));
  }

  /** Reads the {@code size} in a {@code disk} section. */
  public static long diskBytesIn(YamlSection disk) {
    return disk.require("size")
        .as(text -> Values.byteSize(text, DiskLimits.MIN_SIZE, DiskLimits.MAX_SIZE));
  }

  private static Map<Name, StoreOptions.Share> sharesIn(
      YamlNode node, Catalogue catalogue, EvictionType eviction) {
    Map<Name, StoreOptions.Share> shares = new TreeMap<>();
    BigDecimal total = BigDecimal.ZERO;
    for (YamlNode.Entry entry : node.entries()) {
      Name prefix = entry.key().name();
      YamlSection keys = entry.value().section(SHARE);
      double fraction = keys.require("share").number(0, 1);
      EvictionType policy = keys.get("eviction").map(catalogue::eviction).orElse(eviction);
      total = total.add(BigDecimal.valueOf(fraction));
      if (prefix.size() == 0) {
        throw entry
            .key()
            .error(
                "/ needs no share, as it gets the room that the other prefixes leave; remove this entry");
      } else if (shares.put(prefix, new StoreOptions.Share(fraction, policy)) != null) {
        throw entry.key().error(prefix + " already has a share; keep one");
      } else if (total.compareTo(BigDecimal.ONE) > 0) {
        throw entry.key().error("the shares add up to " + total + "; keep them to 1 or less");
      } else if (shares.size() > MAX_SHARES) {
        throw entry.key().error("a store has at most " + MAX_SHARES + " shares");
      }
    }
    return shares;
  }
}
