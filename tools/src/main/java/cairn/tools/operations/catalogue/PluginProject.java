package cairn.tools.operations.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.router.Version;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import com.google.common.io.Resources;
import com.google.common.xml.XmlEscapers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/**
 * Writes a new plug-in project from the template in this package's resources, filling in its name
 * and the folder of Cairn's jars.
 */
final class PluginProject {
  private final Path folder;
  private final Path sdk;
  private final String artifact;
  private final String javaPackage;

  PluginProject(Path folder, Path sdk) {
    this.folder = folder;
    this.sdk = sdk;
    String words =
        Objects.toString(folder.toAbsolutePath().normalize().getFileName(), "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "-")
            .replaceAll("^-|-$", "");
    artifact = words.isEmpty() ? "plugin" : words;
    String word = artifact.replace("-", "");
    javaPackage = "plugins." + (SourceVersion.isName(word) ? word : "p" + word);
  }

  void write() {
    try {
      checkIsFree();
      String path = javaPackage.replace('.', '/') + "/";
      for (String file : List.of("pom.xml", "scenario.yaml", "router.yaml")) {
        copy(file, file);
      }
      for (String type :
          List.of("MyPlugin", "MyPrefetcher", "MyPlanner", "MyEviction", "MyForwarding")) {
        copy(type + ".java", "src/main/java/" + path + type + ".java");
      }
      copy("MyPluginTest.java", "src/test/java/" + path + "MyPluginTest.java");
      create(
          "src/main/resources/META-INF/services/cairn.forwarder.caching.Plugin",
          javaPackage + ".MyPlugin\n");
      create(".gitignore", "target/\n");
    } catch (IOException e) {
      throw new InputException(
          folder,
          "cannot be written (" + Words.printable(e.toString()) + "); choose another folder");
    }
  }

  private void checkIsFree() throws IOException {
    boolean isFree = !Files.exists(folder);
    if (Files.isDirectory(folder)) {
      try (Stream<Path> files = Files.list(folder)) {
        isFree = files.allMatch(file -> file.endsWith(".git"));
      }
    }
    if (!isFree) {
      throw new InputException(folder, "is in use; name a new or empty folder");
    }
  }

  private void copy(String template, String file) throws IOException {
    create(
        file,
        Resources.toString(Resources.getResource(getClass(), "template/" + template), UTF_8)
            .replace("@package@", javaPackage)
            .replace("@artifact@", artifact)
            .replace("@version@", Version.current())
            .replace("@sdk@", XmlEscapers.xmlContentEscaper().escape(sdk.toString())));
  }

  private void create(String file, String text) throws IOException {
    Path path = folder.resolve(file).toAbsolutePath();
    Files.createDirectories(Objects.requireNonNull(path.getParent()));
    Files.writeString(path, text, StandardOpenOption.CREATE_NEW);
  }
}
