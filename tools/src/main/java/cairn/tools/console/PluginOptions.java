package cairn.tools.console;

import cairn.forwarder.caching.Plugin;
import cairn.forwarder.core.plugin.loading.Catalogue;
import com.google.common.base.Splitter;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The {@code --plugins} option of every command that runs or lists strategies. */
public final class PluginOptions {
  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description = "A folder of plug-in jars; may be repeated. Also read from CAIRN_PLUGINS.")
  private List<Path> folders = new ArrayList<>();

  /** Returns the folders from the command line and from CAIRN_PLUGINS. */
  public List<Path> folders() {
    List<Path> all = new ArrayList<>(folders);
    String fromEnvironment = System.getenv().getOrDefault("CAIRN_PLUGINS", "");
    Splitter.on(File.pathSeparatorChar)
        .omitEmptyStrings()
        .split(fromEnvironment)
        .forEach(folder -> all.add(Path.of(folder)));
    return all;
  }

  public Catalogue catalogue(Plugin... extra) {
    return Catalogue.load(folders(), extra);
  }
}
