package cairn.forwarder.caching;

import cairn.forwarder.Internal;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A typed and documented setting of a plug-in. Declare it as a constant, pass it to the {@code of}
 * method of the plug-in's type, and read its value with the context's {@code get}. Cairn checks the
 * value when it reads the config, and lists the parameter in {@code cairn strategies}.
 */
public final class Parameter<T> {
  private static final Path NO_FOLDER = Path.of("");

  private static final String FILE = "file";

  private final String name;
  private final String kind;
  private final @Nullable String defaultText;
  private final String description;
  private final Function<YamlNode, T> reader;

  private Parameter(
      String name,
      String kind,
      @Nullable String defaultText,
      String description,
      Function<YamlNode, T> reader) {
    this.name = Words.normalise(name);
    this.kind = kind;
    this.defaultText = defaultText;
    this.description = description;
    this.reader = reader;
  }

  /** A whole number from {@code min} to {@code max}, inclusive. */
  public static Parameter<Integer> integer(
      String name, int byDefault, int min, int max, String description) {
    return new Parameter<>(
        name,
        "integer, " + min + " to " + max,
        Integer.toString(byDefault),
        description,
        node -> node.integer(min, max));
  }

  /** A number from {@code min} to {@code max}, inclusive. */
  public static Parameter<Double> number(
      String name, double byDefault, double min, double max, String description) {
    String kind = "number, " + Values.format(min) + " to " + Values.format(max);
    return new Parameter<>(
        name, kind, Values.format(byDefault), description, node -> node.number(min, max));
  }

  /** A length of time, which must be at least a millisecond. */
  public static Parameter<Duration> duration(String name, Duration byDefault, String description) {
    return new Parameter<>(
        name,
        "time",
        Values.format(byDefault),
        description,
        node -> {
          if (node.duration().toMillis() < 1) {
            throw node.error("the time must be at least 1ms");
          }
          return node.duration();
        });
  }

  public static Parameter<Boolean> flag(String name, boolean byDefault, String description) {
    return new Parameter<>(
        name, "true or false", Boolean.toString(byDefault), description, YamlNode::flag);
  }

  /** One of an enum's constants. Users write {@code HYBRID_AM} as {@code hybrid-am}. */
  public static <E extends Enum<E>> Parameter<E> choice(
      String name, E byDefault, String description) {
    Class<E> type = byDefault.getDeclaringClass();
    String kind =
        Stream.of(type.getEnumConstants()).map(Words::of).collect(Collectors.joining(" | "));
    return new Parameter<>(name, kind, Words.of(byDefault), description, node -> node.choice(type));
  }

  /**
   * A file, which the user must name. The reader is called once when the config is read, and
   * several routers may share its result. A reload restarts the plug-in if the file's content has
   * changed.
   */
  public static <T> Parameter<T> file(String name, Function<Path, T> reader, String description) {
    return new Parameter<>(
        name, FILE, null, description, node -> node.as(text -> reader.apply(node.existingFile())));
  }

  public String name() {
    return name;
  }

  /** Describes the values that it takes, such as "integer, 1 to 16". */
  public String kind() {
    return kind;
  }

  /** The default as a user would write it. It is empty if the parameter must be given. */
  public Optional<String> defaultText() {
    return Optional.ofNullable(defaultText);
  }

  public String description() {
    return description;
  }

  @Internal
  public boolean isFile() {
    return kind.equals(FILE);
  }

  @Internal
  public T read(YamlNode node) {
    return reader.apply(node);
  }

  @Internal
  public Optional<T> defaultValue() {
    return defaultText()
        .map(text -> read(YamlNode.parse(text, "the default of " + name, NO_FOLDER)));
  }
}
