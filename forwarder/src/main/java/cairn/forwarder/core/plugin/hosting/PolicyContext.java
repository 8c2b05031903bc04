package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.core.plugin.PluginGuard;
import cairn.forwarder.core.store.EntryMetadata;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.Scheduler;
import java.util.random.RandomGenerator;

/** The {@link EvictionContext} of one eviction policy. */
public record PolicyContext(
    EvictionType type,
    int capacity,
    long maxBytes,
    Scheduler clock,
    RandomGenerator random,
    EntryMetadata metadata)
    implements EvictionContext {
  /** Makes the policy, or throws {@link InputException} with the reason why it cannot start. */
  public EvictionPolicy newPolicy() {
    return PluginGuard.start("eviction policy " + type, () -> type.create(this));
  }

  @Override
  public <T> T get(Parameter<T> parameter) {
    return type.settings().get(parameter);
  }

  @Override
  public long now() {
    return clock.now();
  }

  @Override
  public int size(int slot) {
    return metadata.size(slot);
  }

  @Override
  public double cost(int slot) {
    return metadata.cost(slot);
  }

  @Override
  public void setCost(int slot, double cost) {
    checkArgument(Float.isFinite((float) cost), "a cost must be finite, not %s", cost);
    metadata.setCost(slot, cost);
  }

  @Override
  public long staleAt(int slot) {
    return metadata.staleAt(slot);
  }

  @Override
  public boolean isUnsolicited(int slot) {
    return metadata.isUnsolicited(slot);
  }
}
