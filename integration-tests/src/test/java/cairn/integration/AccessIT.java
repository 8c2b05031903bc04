package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which users of the host the kernel's credentials make operators of a real router. */
@Tag("slow")
class AccessIT {
  private static final int ROUTER = 61_001;
  private static final int OTHER = 61_002;

  @TempDir Path folder;

  /** The capability lets the user read a checkout in root's home. */
  private static List<Object> as(int user, int group, int supplementary) {
    return new ArrayList<>(
        List.of(
            "setpriv",
            "--reuid",
            user,
            "--regid",
            group,
            "--groups",
            supplementary,
            "--inh-caps",
            "+dac_read_search",
            "--ambient-caps",
            "+dac_read_search"));
  }

  private Program erase(RouterProcess router, List<Object> user) {
    user.addAll(List.of(Host.CAIRN, "ctl", "erase", "/", "--router", router.unixUri()));
    return Program.start(folder, Map.of(), user.toArray());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rootTheRoutersUserAndItsGroupMayManage(boolean onEpoll) throws IOException {
    Host.assumeRoot();
    Host.assumeOnPath("setpriv");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    try (RouterProcess router =
        new RouterProcess(folder, "r")
            .launchedBy(as(ROUTER, ROUTER, ROUTER))
            .javaOptions("-Dio.netty.transport.noNative=" + !onEpoll)
            .start("")) {
      router.ctl("erase", "/");
      erase(router, as(ROUTER, OTHER, OTHER)).succeeds();
      erase(router, as(OTHER, ROUTER, OTHER)).succeeds();
      assertThat(erase(router, as(OTHER, OTHER, ROUTER)).status()).isEqualTo(onEpoll ? 0 : 1);
      Program stranger = erase(router, as(OTHER, OTHER, OTHER));
      Program overTcp = Program.cairn(folder, "ctl", "store", "--router", router.tcpUri());
      for (Program refused : List.of(stranger, overTcp)) {
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.err()).contains("a member of its group, on the Unix socket");
      }
    }
  }
}
