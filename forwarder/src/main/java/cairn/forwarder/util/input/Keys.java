package cairn.forwarder.util.input;

import java.util.List;
import java.util.stream.Stream;

/**
 * The keys that one section of a file accepts, each with its documentation. The manual's reference
 * is generated from every constant of this type.
 *
 * @param path where the section stands in its file; empty for the top
 */
public record Keys(FileKind file, String path, List<Key> all) {
  /** The files that users write. */
  public enum FileKind {
    CONFIG,
    NETWORK,
    SCENARIO
  }

  /** One key. Its default and its meaning are Markdown; the default is empty if there is none. */
  public record Key(String name, String byDefault, String meaning) {}

  /** Stands in place of the default for a key that must be given. */
  public static final String NEEDED = "needed";

  public static Keys ofConfig(String path) {
    return new Keys(FileKind.CONFIG, path, List.of());
  }

  public static Keys ofNetwork(String path) {
    return new Keys(FileKind.NETWORK, path, List.of());
  }

  public static Keys ofScenario(String path) {
    return new Keys(FileKind.SCENARIO, path, List.of());
  }

  public Keys key(String name, String meaning) {
    return key(name, "", meaning);
  }

  public Keys key(String name, Object byDefault, String meaning) {
    return and(List.of(new Key(name, byDefault.toString(), meaning)));
  }

  public Keys and(List<Key> more) {
    return new Keys(file, path, Stream.concat(all.stream(), more.stream()).toList());
  }

  /** Returns only these keys, for a form of the section that allows no others. */
  public Keys only(String... names) {
    return new Keys(
        file, path, all.stream().filter(key -> List.of(names).contains(key.name())).toList());
  }

  public List<String> names() {
    return all.stream().map(Key::name).toList();
  }
}
