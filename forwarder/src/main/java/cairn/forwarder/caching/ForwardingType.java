package cairn.forwarder.caching;

import cairn.forwarder.Internal;
import cairn.forwarder.forwarding.ForwardingStrategy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A forwarding strategy as users name and configure it. */
public final class ForwardingType extends PluginType {
  private static final Parameter<Duration> SUPPRESSION_INITIAL =
      Parameter.duration(
          "retx-suppression-initial",
          Duration.ofMillis(10),
          "how long a retransmission is held back at first");

  private static final Parameter<Duration> SUPPRESSION_MAX =
      Parameter.duration("retx-suppression-max", Duration.ofMillis(250), "and at most");

  private static final Parameter<Double> SUPPRESSION_MULTIPLIER =
      Parameter.number(
          "retx-suppression-multiplier", 2, 1, 1e6, "how that time grows with each one sent");

  private final int version;
  private final Function<ForwardingContext, ForwardingStrategy> factory;

  private ForwardingType(
      String name,
      int version,
      String summary,
      List<Parameter<?>> parameters,
      Function<ForwardingContext, ForwardingStrategy> factory) {
    super(name, summary, parameters);
    this.version = version;
    this.factory = factory;
  }

  /**
   * Describes a strategy, which {@code nfdc} knows as {@code /localhost/nfd/strategy/NAME}. The
   * factory makes one instance a router and prefix, and may refuse its parameters by throwing
   * {@link IllegalArgumentException} with the cause.
   */
  public static ForwardingType of(
      String name,
      String summary,
      Function<ForwardingContext, ForwardingStrategy> factory,
      Parameter<?>... parameters) {
    return new ForwardingType(name, 1, summary, List.of(parameters), factory);
  }

  /** The same with another version than 1 in its name for {@code nfdc}. */
  public ForwardingType withVersion(int value) {
    return new ForwardingType(name(), value, summary(), parameters(), factory);
  }

  /** The same with NFD's {@code retx-suppression-*} parameters, which set {@code isSuppressed}. */
  public ForwardingType withSuppression() {
    List<Parameter<?>> all = new ArrayList<>(parameters());
    all.addAll(List.of(SUPPRESSION_INITIAL, SUPPRESSION_MAX, SUPPRESSION_MULTIPLIER));
    return new ForwardingType(name(), version, summary(), all, factory);
  }

  public int version() {
    return version;
  }

  @Internal
  public boolean hasSuppression() {
    return parameters().contains(SUPPRESSION_MAX);
  }

  public ForwardingStrategy create(ForwardingContext context) {
    return factory.apply(context);
  }
}
