package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.ForwardingContext;
import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.core.plugin.PluginGuard;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.table.Suppression;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.Scheduler;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * One running forwarding strategy. The pipelines call it through this class, which guards against
 * its faults and also serves as its context.
 */
public final class HostedForwarding extends InstanceContext
    implements ForwardingContext, InstanceTable.Instance {
  private final ForwardingSpec spec;
  private ForwardingStrategy strategy = interest -> {};
  private Suppression suppression = Suppression.USUAL;
  private boolean multicast;

  private HostedForwarding(
      Name prefix,
      ForwardingSpec spec,
      Scheduler scheduler,
      Counters counters,
      RandomGenerator random) {
    super(
        prefix,
        spec.settings(),
        new PluginGuard("forwarding strategy " + spec, counters),
        scheduler,
        random);
    this.spec = spec;
  }

  /** Starts an instance, or throws {@link InputException} with the reason why it cannot start. */
  public static HostedForwarding start(
      Name prefix,
      ForwardingSpec spec,
      Scheduler scheduler,
      Counters counters,
      RandomGenerator random) {
    HostedForwarding hosted = new HostedForwarding(prefix, spec, scheduler, counters, random);
    try {
      hosted.strategy =
          PluginGuard.start("forwarding strategy " + spec + " for " + prefix, hosted::create);
    } catch (InputException e) {
      hosted.close();
      throw e;
    }
    hosted.call(strategy -> hosted.multicast = strategy.isMulticast());
    return hosted;
  }

  /**
   * Returns a forwarding instance for each running caching strategy that also implements {@link
   * ForwardingStrategy}. Those in {@code earlier} are reused, or closed if their caching strategy
   * is gone.
   */
  public static Map<HostedStrategy, HostedForwarding> jointIn(
      StrategyTable table, Map<HostedStrategy, HostedForwarding> earlier, RandomGenerator random) {
    Map<HostedStrategy, HostedForwarding> joint = new HashMap<>();
    for (HostedStrategy caching : table.all()) {
      if (caching.instance() instanceof ForwardingStrategy both) {
        ForwardingType type = ForwardingType.of(caching.spec.type().name(), "", context -> both);
        ForwardingSpec spec = new ForwardingSpec(type, PluginSettings.defaultsOf(type));
        HostedForwarding running = earlier.get(caching);
        joint.put(
            caching,
            running != null
                ? running
                : start(caching.prefix, spec, table.scheduler, table.counters, random));
      }
    }
    earlier.entrySet().stream()
        .filter(old -> !joint.containsKey(old.getKey()))
        .forEach(old -> old.getValue().close());
    return joint;
  }

  private ForwardingStrategy create() {
    if (spec.type().hasSuppression()) {
      suppression =
          new Suppression(
              ((Duration) suppressionValue("initial")).toNanos(),
              ((Duration) suppressionValue("max")).toNanos(),
              (Double) suppressionValue("multiplier"));
      checkArgument(
          suppression.initialNanos() <= suppression.maxNanos(),
          "retx-suppression-max must be at least retx-suppression-initial");
    }
    return spec.type().create(this);
  }

  private Object suppressionValue(String which) {
    return requireNonNull(spec.settings().values().get("retx-suppression-" + which));
  }

  public ForwardingSpec spec() {
    return spec;
  }

  @Override
  public PluginSettings settings() {
    return spec.settings();
  }

  public Suppression suppression() {
    return suppression;
  }

  public boolean isMulticast() {
    return multicast;
  }

  /** Lets the strategy decide on an Interest. Returns false if it threw. */
  @CanIgnoreReturnValue
  public boolean onInterest(PendingInterest interest) {
    try {
      strategy.onInterest(interest);
      return true;
    } catch (Throwable fault) {
      guard.report(fault);
      return false;
    }
  }

  /** Calls the strategy, unless it has been replaced. Returns false if it threw. */
  @CanIgnoreReturnValue
  public boolean call(Consumer<ForwardingStrategy> hook) {
    return guard.run(() -> hook.accept(strategy));
  }
}
