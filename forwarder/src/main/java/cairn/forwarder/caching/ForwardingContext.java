package cairn.forwarder.caching;

import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * What a router gives a forwarding strategy: its settings, a clock, timers and a random source. Use
 * it only on the router's thread. Plug-ins do not implement this interface.
 */
public interface ForwardingContext {
  /** The prefix that this instance decides for. */
  Name prefix();

  /** The configured value of one of the strategy's parameters, or its default. */
  <T> T get(Parameter<T> parameter);

  /** The router's clock in nanoseconds. In the lab it shows virtual time. */
  long now();

  /** Runs the task once after the delay, unless the strategy has been replaced by then. */
  void after(Duration delay, Runnable task);

  /** Runs the task every period, until the strategy is replaced. */
  void every(Duration period, Runnable task);

  /** A seeded random source. Use no other, so that a lab run can be repeated. */
  RandomGenerator random();
}
