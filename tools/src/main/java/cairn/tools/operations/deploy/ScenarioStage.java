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

/** Gathers a scenario and the files that it names in one folder, fit to be copied to hosts. */
final class ScenarioStage {
  private static final ImmutableSet<String> FILE_KEYS =
      ImmutableSet.of("network", "file", "trace", "demand", "plan");

  private final Path folder;
  private final List<String> lines;
  private final Set<String> taken = new TreeSet<>();

  private ScenarioStage(Path folder, String text) {
    this.folder = folder;
    this.lines = new ArrayList<>(text.lines().toList());
  }

  /** Returns the run's name, which changes with the files' contents so that results stay apart. */
  static String write(Path file, Network deployed, Path folder) throws IOException {
    Scenario scenario = ScenarioFile.read(file, note -> {});
    if (scenario.network().fingerprint() != deployed.fingerprint()) {
      throw new InputException(
          file.toString(),
          0,
          "its network differs from the deployed one in more than addresses; deploy that network");
    }
    Files.createDirectories(folder);
    ScenarioStage stage = new ScenarioStage(folder, scenario.text());
    stage.taken.add(file.getFileName().toString());
    stage.gather(YamlNode.load(file));
    Files.write(folder.resolve(file.getFileName()), stage.lines);
    Hasher contents = Hashing.sha256().newHasher();
    for (String name : stage.taken) {
      contents.putBytes(
          MoreFiles.asByteSource(folder.resolve(name)).hash(Hashing.sha256()).asBytes());
    }
    return MoreFiles.getNameWithoutExtension(file).replaceAll("[^\\w-]", "_")
        + "-"
        + contents.hash().toString().substring(0, 8);
  }

  private void gather(YamlNode section) throws IOException {
    for (YamlNode.Entry entry : section.entries()) {
      YamlNode value = entry.value();
      if (value.isMap()) {
        gather(value);
      } else if (value.isList()) {
        for (YamlNode item : value.items()) {
          if (item.isMap()) {
            gather(item);
          }
        }
      } else if (FILE_KEYS.contains(Words.normalise(entry.key().text()))
          && Files.isRegularFile(value.path())) {
        take(value);
      }
    }
  }

  private void take(YamlNode named) throws IOException {
    String name = named.path().getFileName().toString();
    while (!taken.add(name)) {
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
