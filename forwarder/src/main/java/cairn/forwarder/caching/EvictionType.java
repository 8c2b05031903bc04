package cairn.forwarder.caching;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.Internal;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** An eviction policy's name, parameters and factory, which a {@link Plugin} offers to routers. */
public final class EvictionType extends PluginType {
  /**
   * Makes a policy that needs only the store's capacity in packets and a random source. Slot
   * numbers can exceed the capacity after a store has shrunk.
   */
  @FunctionalInterface
  public interface Factory {
    EvictionPolicy create(int capacity, RandomGenerator random);
  }

  private final Function<EvictionContext, EvictionPolicy> factory;
  private final @Nullable Factory plainFactory;
  private final PluginSettings settings;

  private EvictionType(
      String name,
      String summary,
      List<Parameter<?>> parameters,
      Function<EvictionContext, EvictionPolicy> factory,
      @Nullable Factory plainFactory,
      @Nullable PluginSettings settings) {
    super(name, summary, parameters);
    this.factory = factory;
    this.plainFactory = plainFactory;
    this.settings = settings == null ? PluginSettings.defaultsOf(this) : settings;
  }

  /** Describes a policy that needs no {@link EvictionContext}. */
  public static EvictionType of(String name, String summary, Factory factory) {
    Function<EvictionContext, EvictionPolicy> adapted =
        context -> factory.create(context.capacity(), context.random());
    return new EvictionType(name, summary, List.of(), adapted, factory, null);
  }

  /** Describes a policy that has parameters, or that reads sizes, costs or the clock. */
  public static EvictionType of(
      String name,
      String summary,
      Function<EvictionContext, EvictionPolicy> factory,
      Parameter<?>... parameters) {
    return new EvictionType(name, summary, List.of(parameters), factory, null, null);
  }

  /** Makes the policy of one store, or of one share of a store. */
  public EvictionPolicy create(EvictionContext context) {
    return factory.apply(context);
  }

  /** Makes a policy that was described with a {@link Factory}, and throws for any other. */
  public EvictionPolicy create(int capacity, RandomGenerator random) {
    return requireNonNull(plainFactory, "it needs a context").create(capacity, random);
  }

  @Internal
  public boolean needsContext() {
    return plainFactory == null;
  }

  /** Returns the same policy with the settings that a config gave it. */
  @Internal
  public EvictionType with(PluginSettings value) {
    return new EvictionType(name(), summary(), parameters(), factory, plainFactory, value);
  }

  @Internal
  public PluginSettings settings() {
    return settings;
  }

  /** As a config would have it: {@code lru}, or {@code {name: slru, segments: 2}}. */
  @Override
  public String toString() {
    return settings.toString();
  }
}
