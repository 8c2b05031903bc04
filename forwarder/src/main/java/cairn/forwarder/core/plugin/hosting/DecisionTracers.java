package cairn.forwarder.core.plugin.hosting;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Those who watch a router's caching decisions as they are made, for {@code cairn ctl trace}. */
public final class DecisionTracers {
  private final List<Consumer<Decision>> tracers = new CopyOnWriteArrayList<>();

  DecisionTracers() {}

  /** Shows every decision to the tracer until it is removed. A tracer may remove itself. */
  public void add(Consumer<Decision> tracer) {
    tracers.add(tracer);
  }

  public void remove(Consumer<Decision> tracer) {
    tracers.remove(tracer);
  }

  boolean isActive() {
    return !tracers.isEmpty();
  }

  void show(Decision decision) {
    tracers.forEach(tracer -> tracer.accept(decision));
  }
}
