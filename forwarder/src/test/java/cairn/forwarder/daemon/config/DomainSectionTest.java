package cairn.forwarder.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.YamlNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DomainSectionTest {
  private static final String MEMBER = "network: net.yaml\nrouter: a\n";

  @TempDir Path folder;

  private List<Name> announced(String config) throws IOException {
    Files.writeString(folder.resolve("net.yaml"), "routers: {a: {}}");
    YamlNode root = YamlNode.load(Files.writeString(folder.resolve("router.yaml"), config));
    return DomainSection.read(root.section("network", "router", "announce"), new ArrayList<>())
        .orElseThrow()
        .announced();
  }

  @Test
  void everyPrefixIsAnnouncedUnlessSomeOrNoneAreListed() throws IOException {
    assertThat(announced(MEMBER)).containsExactly(Name.ROOT);
    assertThat(announced(MEMBER + "announce: [/a, /b/c]"))
        .containsExactly(Name.of("/a"), Name.of("/b/c"));
    assertThat(announced(MEMBER + "announce: []")).isEmpty();
  }

  @Test
  void aMistakeInAnnounceNamesItsLine() {
    assertThatThrownBy(() -> announced(MEMBER + "announce: [video]"))
        .hasMessageContaining("router.yaml:3:")
        .hasMessageContaining("starts with '/'");
    assertThatThrownBy(() -> announced("announce: [/]")).hasMessageContaining("needs a 'network'");
  }
}
