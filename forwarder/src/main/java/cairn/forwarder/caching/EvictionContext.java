package cairn.forwarder.caching;

import java.util.random.RandomGenerator;

/**
 * What a router gives an {@link EvictionPolicy}: its settings, its store's limits, and facts about
 * each entry. A slot may be asked about from the call of {@code onInsert} for it until {@code
 * onRemove} returns. Plug-ins do not implement this interface.
 */
public interface EvictionContext {
  /** The slot number that stands for the offered packet during {@link EvictionPolicy#admits}. */
  int NEWCOMER = -1;

  /** The configured value of one of the policy's parameters, or its default. */
  <T> T get(Parameter<T> parameter);

  /**
   * The limit in packets of the store, or of the share that this policy manages. When the limit
   * changes, the router makes a new policy.
   */
  int capacity();

  /** The limit in bytes of the same store or share. */
  long maxBytes();

  /** The router's clock in nanoseconds. In the lab it shows virtual time. */
  long now();

  /** A seeded random source. Use no other, so that a lab run can be repeated. */
  RandomGenerator random();

  /** The packet's length in bytes. */
  int size(int slot);

  /**
   * The cost that the strategy gave the packet with {@link Delivery#setCost}. By default it is the
   * milliseconds that the fetch took, or 0 if that is unknown.
   */
  double cost(int slot);

  /**
   * Changes an entry's {@link #cost}, for example on a hit. The value must be finite, and lasts
   * until the packet is stored again. The slot must not be {@link #NEWCOMER}.
   */
  void setCost(int slot, double cost);

  /**
   * The time on the clock of {@link #now} at which the packet becomes stale; 0 if it was never
   * fresh.
   */
  long staleAt(int slot);

  /** Whether the packet arrived with no Interest waiting for it. */
  boolean isUnsolicited(int slot);
}
