package cairn.tools.operations.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.util.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginProjectTest {
  private static final Path SDK = Path.of("/R&D <1>/sdk");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"My_Idea,my-idea,myidea", "2lru,2lru,p2lru", "new,new,pnew", "<>,plugin,plugin"})
  void anyFolderGivesValidNames(String name, String artifact, String word) {
    Path project = folder.resolve(name);
    new PluginProject(project, SDK).write();
    assertThat(project.resolve("pom.xml"))
        .content()
        .contains("<artifactId>" + artifact + "<", ">/R&amp;D &lt;1&gt;/sdk<");
    assertThat(project.resolve("src/main/java/plugins/" + word + "/MyPlugin.java"))
        .content()
        .startsWith("package plugins." + word + ";");
  }

  @Test
  void nothingIsOverwritten() throws IOException {
    Path file = Files.writeString(folder.resolve("pom.xml"), "mine");
    for (Path taken : new Path[] {folder, file}) {
      assertThatThrownBy(new PluginProject(taken, SDK)::write)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("is in use");
    }
    assertThat(file).hasContent("mine");
    assertThat(folder.toFile().list()).hasSize(1);
  }
}
