package example;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import java.util.LinkedHashSet;
import java.util.Set;

/** Stores a Data only when it is seen for the second time, so one-off names displace nothing. */
final class SecondChance implements CachingStrategy {
  // Its name, default, least and greatest value, and help text.
  static final Parameter<Integer> MEMORY =
      Parameter.integer("memory", 1000, 1, 1_000_000, "How many names to remember.");

  private final StrategyContext context;
  private final int memory;
  private final Set<Name> seenOnce = new LinkedHashSet<>();

  SecondChance(StrategyContext context) {
    this.context = context;
    this.memory = context.get(MEMORY);
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    if (seenOnce.remove(delivery.name())) {
      return true;
    }
    seenOnce.add(delivery.name());
    if (seenOnce.size() > memory) {
      seenOnce.remove(seenOnce.iterator().next());
    }
    context.count("passed-over", 1);
    return false;
  }
}
