package cairn.forwarder.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.YamlNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DomainSectionTest {
  private static final String MEMBER = "network: net.yaml\nrouter: a\n";

  @TempDir Path folder;

  private List<Name> announced(String config) throws IOException {
    Files.writeString(folder.resolve("net.yaml"), "routers: {a: {}}");
    YamlNode root = YamlNode.load(Files.writeString(folder.resolve("router.yaml"), config));
    return DomainSection.read(root.section("network", "router", "announce"))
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

  private List<DomainKey> keys(String value) throws IOException {
    Files.writeString(folder.resolve("net.yaml"), "routers: {a: {}}");
    YamlNode root =
        YamlNode.load(Files.writeString(folder.resolve("router.yaml"), MEMBER + "key: " + value));
    return DomainSection.read(root.section("network", "router", "key")).orElseThrow().keys();
  }

  @Test
  void keyIsAFileAListOfFilesOrNone() throws IOException {
    DomainKey first = DomainKey.generate();
    DomainKey second = DomainKey.generate();
    Files.writeString(folder.resolve("first"), first.toText());
    Files.writeString(folder.resolve("second"), second.toText());
    assertThat(keys("first")).containsExactly(first);
    assertThat(keys("[second, first]")).containsExactly(second, first);
    assertThat(keys("None")).containsExactly(DomainKey.PUBLIC);
    assertThatThrownBy(() -> keys("[]")).hasMessageContaining("from 1 to 4 key files");
    assertThatThrownBy(() -> keys("[first, none]")).hasMessageContaining("no such file");
    Files.writeString(folder.resolve("none"), first.toText());
    assertThatThrownBy(() -> keys("none")).hasMessageContaining("write ./none");
    assertThat(keys("./none")).containsExactly(first);
  }

  @Test
  void aMistakeInAnnounceNamesItsLine() {
    assertThatThrownBy(() -> announced(MEMBER + "announce: [video]"))
        .hasMessageContaining("router.yaml:3:")
        .hasMessageContaining("starts with '/'");
    assertThatThrownBy(() -> announced("announce: [/]")).hasMessageContaining("needs a 'network'");
  }
}
