package cairn.forwarder.caching;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.Internal;
import cairn.forwarder.util.input.Words;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** An eviction policy as users name and configure it. */
public final class EvictionType {
  /** Makes the policy of one store. Slots may exceed the capacity, after a store has shrunk. */
  @FunctionalInterface
  public interface Factory {
    EvictionPolicy create(int capacity, RandomGenerator random);
  }

  private record Kind(
      String name,
      String summary,
      List<Parameter<?>> parameters,
      Function<EvictionContext, EvictionPolicy> factory,
      @Nullable Factory plainFactory) {}

  private final Kind kind;
  private final Map<String, Object> values;
  private final Map<String, String> given;

  private EvictionType(Kind kind, Map<String, Object> values, Map<String, String> given) {
    this.kind = kind;
    this.values = values;
    this.given = given;
  }

  /** Describes a policy that needs no context. */
  public static EvictionType of(String name, String summary, Factory factory) {
    Function<EvictionContext, EvictionPolicy> adapted =
        context -> factory.create(context.capacity(), context.random());
    return new EvictionType(
        new Kind(Words.normalise(name), summary, List.of(), adapted, factory), Map.of(), Map.of());
  }

  /** Describes a policy that has parameters, or reads sizes, costs or the clock. */
  public static EvictionType of(
      String name,
      String summary,
      Function<EvictionContext, EvictionPolicy> factory,
      Parameter<?>... parameters) {
    return new EvictionType(
        new Kind(Words.normalise(name), summary, List.of(parameters), factory, null),
        Map.of(),
        Map.of());
  }

  public String name() {
    return kind.name();
  }

  public String summary() {
    return kind.summary();
  }

  public List<Parameter<?>> parameters() {
    return kind.parameters();
  }

  public EvictionPolicy create(EvictionContext context) {
    return kind.factory().apply(context);
  }

  /** Only for a policy that needs no context. */
  public EvictionPolicy create(int capacity, RandomGenerator random) {
    return requireNonNull(kind.plainFactory(), "it needs a context").create(capacity, random);
  }

  @Internal
  public boolean needsContext() {
    return kind.plainFactory() == null;
  }

  /** With checked values by parameter name, and those that the user wrote, as written. */
  @Internal
  public EvictionType with(Map<String, Object> checked, Map<String, String> written) {
    return new EvictionType(kind, checked, written);
  }

  @Internal
  public Map<String, String> given() {
    return given;
  }

  @Internal
  @SuppressWarnings("unchecked") // The value came from this parameter's own reader.
  public <T> T get(Parameter<T> parameter) {
    if (!parameters().contains(parameter)) {
      throw new IllegalArgumentException(
          name() + " does not declare the parameter " + parameter.name());
    }
    Object value = values.get(parameter.name());
    return value == null ? parameter.defaultValue().orElseThrow() : (T) value;
  }

  /** Whether a running instance of the other can carry on as this. */
  @Internal
  public boolean runsLike(EvictionType other) {
    return name().equals(other.name()) && values.equals(other.values);
  }

  /** As a config would have it: {@code lru}, or {@code {name: slru, segments: 2}}. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "{name: " + name() + ", ", "}");
    given.forEach((key, value) -> text.add(key + ": " + value));
    return given.isEmpty() ? name() : text.toString();
  }
}
