package cairn.tools.operations.deploy;

import cairn.forwarder.network.Network;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.tools.lab.scenario.Scenario;
import cairn.tools.lab.scenario.ScenarioFile;
import com.google.common.collect.ImmutableSet;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Copies a scenario and the files that it names into one folder, and rewrites its paths to match,
 * so that it can be sent to the hosts.
 */
final class ScenarioStage {
  private static final ImmutableSet<String> FILE_KEYS =
      ImmutableSet.of("network", "file", "trace", "demand", "plan");

  private final Path folder;
  private final List<String> lines;
  private final Set<String> fileNames = new TreeSet<>();

  private ScenarioStage(Path folder, String text) {
    this.folder = folder;
    this.lines = new ArrayList<>(text.lines().toList());
  }

  /**
   * Fills the folder and returns a name for the run. The name includes a hash of the files, so that
   * the results of an edited scenario are kept apart.
   */
  static String write(Path file, Network deployed, Path folder) throws IOException {
    Scenario scenario = ScenarioFile.read(file, note -> {});
    if (scenario.network().fingerprint() != deployed.fingerprint()) {
      throw new InputException(
          file,
          "its network differs from the deployed one in more than addresses; deploy that network");
    }
    Files.createDirectories(folder);
    ScenarioStage stage = new ScenarioStage(folder, scenario.text());
    stage.fileNames.add(file.getFileName().toString());
    stage.copyFilesIn(YamlNode.load(file));
    Files.write(folder.resolve(file.getFileName()), stage.lines);
    Hasher contents = Hashing.sha256().newHasher();
    for (String name : stage.fileNames) {
      contents.putBytes(
          MoreFiles.asByteSource(folder.resolve(name)).hash(Hashing.sha256()).asBytes());
    }
    return MoreFiles.getNameWithoutExtension(file).replaceAll("[^\\w-]", "_")
        + "-"
        + contents.hash().toString().substring(0, 8);
  }

  private void copyFilesIn(YamlNode section) throws IOException {
    for (YamlNode.Entry entry : section.entries()) {
      YamlNode value = entry.value();
      if (value.isMap()) {
        copyFilesIn(value);
      } else if (value.isList()) {
        for (YamlNode item : value.items()) {
          if (item.isMap()) {
            copyFilesIn(item);
          }
        }
      } else if (FILE_KEYS.contains(Words.normalise(entry.key().text()))
          && Files.isRegularFile(value.path())) {
        copyNamedFile(value);
      }
    }
  }

  private void copyNamedFile(YamlNode named) throws IOException {
    String name = named.path().getFileName().toString();
    while (!fileNames.add(name)) {
      name = "_" + name;
    }
    Files.copy(named.path(), folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
    String line = lines.get(named.line() - 1);
    if (!line.contains(named.text())) {
      throw named.error("write this path on one line and without escapes, so that it can be moved");
    }
    lines.set(named.line() - 1, line.replace(named.text(), name));
  }
}
