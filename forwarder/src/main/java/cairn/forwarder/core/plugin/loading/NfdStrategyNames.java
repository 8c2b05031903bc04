package cairn.forwarder.core.plugin.loading;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;

/**
 * Converts between forwarding strategies and NFD's names for them, such as {@code
 * /localhost/nfd/strategy/asf/v=5/max-timeouts~3}. In such a name, a time without a unit is in
 * milliseconds.
 */
public final class NfdStrategyNames {
  private static final Name STRATEGIES = Name.of("/localhost/nfd/strategy");
  private static final int NAME_AT = STRATEGIES.size();

  /** The first byte of a version component in the older naming convention, as in {@code %FD%05}. */
  private static final byte VERSION_MARKER = (byte) 0xfd;

  private NfdStrategyNames() {}

  /**
   * Finds the installed strategy of that name. There is none if the name asks for a newer version.
   */
  public static Optional<ForwardingType> find(Catalogue catalogue, Name name) {
    BigInteger version = versionIn(name).orElse(BigInteger.ZERO);
    return catalogue.forwardings().stream()
        .filter(type -> STRATEGIES.append(type.name()).isPrefixOf(name))
        .filter(type -> version.compareTo(BigInteger.valueOf(type.version())) <= 0)
        .findFirst();
  }

  /**
   * Reads the parameters in a name of this type, or throws {@link InputException}. As in NFD, a
   * strategy that has parameters ignores those that it does not know; their names are passed to
   * {@code ignored}.
   */
  public static ForwardingSpec resolve(ForwardingType type, Name name, Consumer<String> ignored) {
    Map<String, String> given = new LinkedHashMap<>();
    for (int i = NAME_AT + (versionIn(name).isPresent() ? 2 : 1); i < name.size(); i++) {
      String text = new String(name.component(i), UTF_8);
      if (type.parameters().isEmpty()) {
        throw new InputException(type.name() + " takes no parameters");
      }
      if (!text.matches("[^~\\p{Cntrl}]+~\\P{Cntrl}+")) {
        throw new InputException(Words.quote(text) + " is no parameter; write it as name~value");
      }
      String[] pair = text.split("~", 2);
      type.parameters().stream()
          .filter(parameter -> parameter.name().equals(pair[0]))
          .findFirst()
          .ifPresentOrElse(
              parameter -> given.put(pair[0], withUnit(parameter, pair[1])),
              () -> ignored.accept(pair[0]));
    }
    StringJoiner yaml = new StringJoiner(", ", "{", "}");
    given.forEach((key, value) -> yaml.add(key + ": '" + value.replace("'", "''") + "'"));
    return ForwardingSpec.read(type, YamlNode.parse(yaml.toString(), type.name()));
  }

  /** NFD's name for a strategy, with its installed version and the parameters that were given. */
  public static Name nameOf(ForwardingSpec spec) {
    Name name =
        STRATEGIES.append(spec.type().name()).appendNumber(Tlv.VERSION, spec.type().version());
    for (Map.Entry<String, String> given : spec.settings().given().entrySet()) {
      Object value = spec.settings().values().get(given.getKey());
      String text =
          value instanceof Duration time ? Long.toString(time.toMillis()) : given.getValue();
      name = name.append(given.getKey() + "~" + text);
    }
    return name;
  }

  private static String withUnit(Parameter<?> parameter, String value) {
    boolean isTime = parameter.defaultValue().orElse(null) instanceof Duration;
    return isTime && value.matches("\\d+") ? value + "ms" : value;
  }

  private static Optional<BigInteger> versionIn(Name name) {
    if (name.size() <= NAME_AT + 1) {
      return Optional.empty();
    }
    byte[] value = name.component(NAME_AT + 1);
    if (name.type(NAME_AT + 1) == Tlv.VERSION) {
      return Optional.of(new BigInteger(1, value));
    }
    return value.length > 1 && value[0] == VERSION_MARKER
        ? Optional.of(new BigInteger(1, Arrays.copyOfRange(value, 1, value.length)))
        : Optional.empty();
  }
}
