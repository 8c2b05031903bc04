package cairn.tools.operations.deploy;

import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.collect.ImmutableSet;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A deployment's {@code settings} folder, in which the user gives config keys for all routers and
 * for single ones.
 */
final class RouterSettings {
  static final String FOLDER = "settings";
  static final String FOR_ALL = "all.yaml";

  private static final ImmutableSet<String> DEPLOYED_KEYS =
      ImmutableSet.of("network", "router", "key");

  /**
   * The playbooks use these names in a router's folder, so the user's files, which are copied there
   * too, may not.
   */
  private static final ImmutableSet<String> TAKEN_NAMES =
      ImmutableSet.of(
          "cairn",
          "configs",
          "configs.tar",
          "domain.key",
          "launch",
          "new",
          "next.key",
          "old",
          "program.tar",
          "results",
          "run",
          "scenario",
          "scenario.tar",
          FOLDER);

  private static final Pattern UNSAFE_PATH =
      Pattern.compile("[\\p{Cntrl}\"'%\\\\]|(^|/)\\.\\.(/|$)");

  private final Map<String, YamlNode> files = new HashMap<>();

  /** Reads the settings of a deployment with these hosts. The folder need not exist yet. */
  RouterSettings(Path deployment, Collection<String> hosts) throws IOException {
    Path folder = deployment.resolve(FOLDER);
    List<String> known =
        Stream.concat(Stream.of(FOR_ALL), hosts.stream().map(host -> host + ".yaml")).toList();
    for (Path file : Files.isDirectory(folder) ? MoreFiles.listFiles(folder) : List.<Path>of()) {
      String name = file.getFileName().toString();
      if (known.contains(name)) {
        files.put(name, read(file));
      } else if (name.matches("(?i)[^.].*\\.ya?ml")) {
        throw new InputException(file, Words.unknown("host's file", name, known));
      } else if (TAKEN_NAMES.contains(name)) {
        throw new InputException(file, "a router's folder has this name already; choose another");
      }
    }
  }

  /** Returns the host's config: the generated one, with the user's settings merged in. */
  String configOf(String host, YamlNode written) {
    HostConfig config = new HostConfig();
    config.add(written, "hosts/" + host + ".yaml");
    for (String name : List.of(FOR_ALL, host + ".yaml")) {
      YamlNode file = files.get(name);
      if (file != null) {
        config.add(file, FOLDER + "/" + name);
      }
    }
    return config.toYaml();
  }

  /**
   * Returns the host's {@code cache.disk.path}, or "" if it has none. The path is safe to put in a
   * systemd unit.
   */
  String diskPathOf(String host) {
    Optional<YamlNode> path =
        Stream.of(host + ".yaml", FOR_ALL)
            .map(files::get)
            .filter(Objects::nonNull)
            .flatMap(file -> Catalogue.valueOf(file, "cache").stream())
            .flatMap(cache -> Catalogue.valueOf(cache, "disk").stream())
            .findFirst()
            .flatMap(disk -> Catalogue.valueOf(disk, "path"));
    if (path.isPresent() && UNSAFE_PATH.matcher(path.get().text()).find()) {
      throw path.get()
          .error("a deployed disk's path may not hold '..', quotes, % or \\; choose a plain one");
    }
    return path.map(YamlNode::text).orElse("");
  }

  private static YamlNode read(Path file) {
    YamlNode root = YamlNode.load(file);
    for (YamlNode.Entry entry : root.entries()) {
      if (DEPLOYED_KEYS.contains(Words.normalise(entry.key().text()))) {
        throw entry
            .key()
            .error("the deployment sets " + Words.quote(entry.key().text()) + "; remove it here");
      }
    }
    return root;
  }
}
