package cairn.forwarder.caching;

import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A strategy that passes every call on to another, its <i>base</i>, which usually comes from {@link
 * StrategyContext#builtIn}. Override the decisions that you want to change, and call {@code super}
 * for what the base would do. A base that also chooses next hops goes on doing so.
 */
public abstract class DerivedStrategy implements CachingStrategy {
  private final CachingStrategy base;

  protected DerivedStrategy(CachingStrategy base) {
    this.base = base;
  }

  public final CachingStrategy base() {
    return base;
  }

  @Override
  public void onInterest(Request request) {
    base.onInterest(request);
  }

  @Override
  public Marks onHit(Request request, Name dataName) {
    return base.onHit(request, dataName);
  }

  @Override
  public Route onMiss(Request request) {
    return base.onMiss(request);
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    return base.shouldStore(delivery);
  }

  @Override
  public void onStored(Name name) {
    base.onStored(name);
  }

  @Override
  public void onEviction(Supplier<Name> name) {
    base.onEviction(name);
  }

  @Override
  public void onDomainChange() {
    base.onDomainChange();
  }

  @Override
  public void onOriginsChange() {
    base.onOriginsChange();
  }

  @Override
  public void onMessage(int fromRouter, byte[] message) {
    base.onMessage(fromRouter, message);
  }

  @Override
  public Map<Name, String> notes() {
    return base.notes();
  }

  @Override
  public void close() {
    base.close();
  }
}
