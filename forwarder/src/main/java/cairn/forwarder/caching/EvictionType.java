package cairn.forwarder.caching;

import cairn.forwarder.input.Words;
import java.util.random.RandomGenerator;

/** An eviction policy as users name it. */
public final class EvictionType {
  /** Makes the policy of one store. Slots may exceed the capacity, after a store has shrunk. */
  @FunctionalInterface
  public interface Factory {
    EvictionPolicy create(int capacity, RandomGenerator random);
  }

  private final String name;
  private final String summary;
  private final Factory factory;

  private EvictionType(String name, String summary, Factory factory) {
    this.name = name;
    this.summary = summary;
    this.factory = factory;
  }

  public static EvictionType of(String name, String summary, Factory factory) {
    return new EvictionType(Words.normalise(name), summary, factory);
  }

  public String name() {
    return name;
  }

  public String summary() {
    return summary;
  }

  public EvictionPolicy create(int capacity, RandomGenerator random) {
    return factory.create(capacity, random);
  }
}
