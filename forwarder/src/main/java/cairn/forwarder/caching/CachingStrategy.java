package cairn.forwarder.caching;

import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Decides what one router stores under one prefix, and where the Interests that miss go. Only
 * {@link #shouldStore} must be written.
 *
 * <p>For each Interest the router calls {@link #onInterest}, looks in the store, and then calls
 * either {@link #onHit} or {@link #onMiss}. When the Data comes back it calls {@link #shouldStore},
 * and then {@link #onStored} if the Data was stored.
 *
 * <p>To change only some decisions of a built-in strategy, extend {@link DerivedStrategy}.
 *
 * <p>Every method runs on the router's one thread and must not block. If a method throws anything,
 * the router counts and logs that, and still forwards the packet.
 */
public interface CachingStrategy {
  /** Called when an Interest arrives, before the store is searched. */
  default void onInterest(Request request) {}

  /**
   * Called when the store answers a request.
   *
   * @param dataName the name of the stored Data, which may be longer than the request's
   * @return the packet marks that the Data is sent with
   */
  default Marks onHit(Request request, Name dataName) {
    return Marks.NONE;
  }

  /**
   * Called when the store has no answer or the lookup was skipped. Returns where the Interest goes.
   */
  default Route onMiss(Request request) {
    return Route.byFib();
  }

  /**
   * Called when Data arrives, once for each request that waits for it. The Data is stored if any of
   * these calls returns true. The method is called even if the Data cannot be stored, so that the
   * strategy can still update its packet marks.
   */
  boolean shouldStore(Delivery delivery);

  /** Called after a packet has been put in the store. */
  default void onStored(Name name) {}

  /**
   * Called when an entry leaves the store, except through {@link Store#drop}. This method must not
   * change the store.
   *
   * @param name reads the entry's name, which takes time. It works only during this call.
   */
  default void onEviction(Supplier<Name> name) {}

  /**
   * Called when a link or router of the domain goes down or up, or a link's measured delay changes.
   */
  default void onDomainChange() {}

  /** Called when one of {@link Domain#origins} appears, disappears, moves or changes its delay. */
  default void onOriginsChange() {}

  /**
   * Receives a message that the same strategy on another router sent with {@link Domain#send}. To
   * refuse a malformed message, throw any runtime exception; the router counts the refusal.
   */
  default void onMessage(int fromRouter, byte[] message) {}

  /**
   * Returns a short text for each name of interest, such as "replication", for {@code cairn ctl
   * marks}.
   */
  default Map<Name, String> notes() {
    return Map.of();
  }

  /**
   * Called when the strategy is replaced or the router stops. The router then cancels the
   * strategy's timers and releases the entries that it kept.
   */
  default void close() {}
}
