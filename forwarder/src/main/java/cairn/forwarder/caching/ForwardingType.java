package cairn.forwarder.caching;

import cairn.forwarder.Internal;
import cairn.forwarder.forwarding.ForwardingStrategy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A forwarding strategy's name, parameters and factory, which a {@link Plugin} offers to routers.
 */
public final class ForwardingType extends PluginType {
  private static final Parameter<Duration> SUPPRESSION_INITIAL =
      Parameter.duration(
          "retx-suppression-initial",
          Duration.ofMillis(10),
          "how long the first retransmission is suppressed");

  private static final Parameter<Duration> SUPPRESSION_MAX =
      Parameter.duration(
          "retx-suppression-max",
          Duration.ofMillis(250),
          "the longest time that a retransmission is suppressed");

  private static final Parameter<Double> SUPPRESSION_MULTIPLIER =
      Parameter.number(
          "retx-suppression-multiplier",
          2,
          1,
          1e6,
          "the factor by which that time grows with each retransmission");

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
   * factory is called once for each router and prefix. It may refuse its parameters by throwing an
   * {@link IllegalArgumentException}, whose message the user sees.
   */
  public static ForwardingType of(
      String name,
      String summary,
      Function<ForwardingContext, ForwardingStrategy> factory,
      Parameter<?>... parameters) {
    return new ForwardingType(name, 1, summary, List.of(parameters), factory);
  }

  /**
   * Returns a copy with this version in the name that {@code nfdc} shows. The default version is 1.
   */
  public ForwardingType withVersion(int value) {
    return new ForwardingType(name(), value, summary(), parameters(), factory);
  }

  /**
   * Returns a copy that also takes NFD's {@code retx-suppression-*} parameters, which set the
   * intervals of {@code PendingInterest.isSuppressed}.
   */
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
