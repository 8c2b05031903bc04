package cairn.tools.operations.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientConfTest {
  @TempDir Path root;
  private final Map<String, String> environment = new HashMap<>();

  private void write(String folder, String text) throws IOException {
    Path file = root.resolve(folder).resolve("client.conf");
    MoreFiles.createParentDirectories(file);
    Files.writeString(file, text);
  }

  private Optional<String> router() {
    environment.put("HOME", root.resolve("home").toString());
    return ClientConf.find(environment, root).map(ClientConf.Transport::uri);
  }

  @Test
  void theToolsRefuseASchemeThatTheyCannotDial() {
    for (String uri : new String[] {"ws://127.0.0.1", "ether://[02:00:00:00:00:01%eth0]"}) {
      assertThatThrownBy(() -> RouterOptions.of(uri).uri())
          .hasMessage("--router: use a unix://, tcp:// or udp:// address");
    }
  }

  @Test
  void eachSourceHidesThoseAfterIt() throws IOException {
    assertThat(router()).isEmpty();
    write("etc/ndn", "transport=unix:///system.sock");
    assertThat(router()).contains("unix:///system.sock");
    write("usr/local/etc/ndn", "\uFEFF; mine\r\npib=pib-sqlite3\r\n transport = tcp://[::1] \r\n");
    assertThat(router()).contains("tcp://[::1]");
    write("home/.ndn", ";transport=unix:///a.sock\n[other]\ntransport=unix:///b.sock");
    assertThat(router()).isEmpty();
    write("home/.ndn", "transport=unix:///own.sock");
    assertThat(router()).contains("unix:///own.sock");
    environment.put("NDN_CLIENT_TRANSPORT", "unix:///variable.sock");
    assertThat(router()).contains("unix:///variable.sock");
    environment.put("NDN_CLIENT_TRANSPORT", "");
    assertThat(router()).isEmpty();
  }

  @Test
  void aBrokenLineIsNamed() throws IOException {
    write("home/.ndn", "\ntransport unix:///own.sock");
    assertThatThrownBy(this::router).hasMessageContaining("client.conf:2");
  }
}
