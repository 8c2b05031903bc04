package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.caching.PluginType;
import cairn.forwarder.core.plugin.PluginGuard;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the settings of any kind of plug-in from its entry in a config or scenario. */
final class SettingsReader {
  private SettingsReader() {}

  /**
   * Reads an entry that is either a bare name or a mapping of parameters.
   *
   * @param jarHash the hash of the jar that the plug-in came from; empty if it is on the class path
   * @param otherKeys the keys that the mapping may have beside the plug-in's parameters
   */
  static PluginSettings read(
      YamlNode node, PluginType type, String jarHash, List<String> otherKeys) {
    if (node.isMap()) {
      // This refuses unknown and repeated keys.
      node.section(
          Stream.concat(otherKeys.stream(), type.parameters().stream().map(Parameter::name))
              .toList());
    }
    ImmutableMap.Builder<String, Object> values = ImmutableMap.builder();
    ImmutableMap.Builder<String, String> given = ImmutableMap.builder();
    List<Object> fingerprint = new ArrayList<>(List.of(jarHash));
    for (Parameter<?> parameter : type.parameters()) {
      Optional<YamlNode> written = Catalogue.valueOf(node, parameter.name());
      written.ifPresent(text -> given.put(parameter.name(), text.text()));
      Object value =
          written.isPresent()
              ? valueOf(parameter, written.get())
              : defaultOf(parameter, type, node);
      values.put(parameter.name(), value);
      if (parameter.isFile()) {
        fingerprint.add(hashOf(written.orElseThrow().existingFile()));
      } else {
        fingerprint.add(value instanceof Enum<?> constant ? constant.name() : value);
      }
    }
    return new PluginSettings(
        type.name(),
        type.parameters(),
        values.buildKeepingLast(),
        given.buildKeepingLast(),
        List.copyOf(fingerprint));
  }

  private static Object valueOf(Parameter<?> parameter, YamlNode written) {
    // An InputException already names its place, which may be a line of the parameter's file.
    Object outcome =
        PluginGuard.setUp(
            () -> {
              try {
                return parameter.read(written);
              } catch (InputException located) {
                return located;
              }
            },
            cause -> written.error("the plug-in cannot read '" + parameter.name() + "': " + cause));
    if (outcome instanceof InputException located) {
      throw located;
    }
    return outcome;
  }

  private static Object defaultOf(Parameter<?> parameter, PluginType type, YamlNode node) {
    return parameter
        .defaultValue()
        .orElseThrow(
            () ->
                node.error(
                    "%s needs '%s': %s"
                        .formatted(type.name(), parameter.name(), parameter.description())));
  }

  /** The SHA-256 of a file's content. */
  static String hashOf(Path file) {
    try {
      return MoreFiles.asByteSource(file).hash(Hashing.sha256()).toString();
    } catch (IOException e) {
      throw new InputException(file, "cannot be read: " + e.getMessage());
    }
  }
}
