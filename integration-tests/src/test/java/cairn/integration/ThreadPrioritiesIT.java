package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The priorities of a router's threads, as {@code ps} shows them. */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
class ThreadPrioritiesIT {
  /** An LpPacket with nothing in it. */
  private static final byte[] IDLE_FRAME = {100, 0};

  @TempDir Path folder;

  @Test
  void compilingAndPlanningGiveWayOnceAPeerSendsOverUdp() throws IOException {
    Host.assumeOnPath("ps");
    try (RouterProcess router = new RouterProcess(folder, "a");
        DatagramSocket peer = new DatagramSocket()) {
      router.start("");
      int usual = niceOf(router, "cairn-router").get(0);
      assumeTrue(usual < 15, "the tests already run at a low priority");
      peer.connect(InetAddress.getLoopbackAddress(), router.port());

      Await.until(
          "the compilers and all four workers have a lower priority",
          () -> {
            send(peer);
            List<Integer> background = niceOf(router, "Compiler|cairn-work");
            return background.size() > 4 && background.stream().allMatch(nice -> nice == usual + 5);
          });
      assertThat(niceOf(router, "cairn-router|GC Thread|VM Thread")).containsOnly(usual);
    }
  }

  private static void send(DatagramSocket peer) {
    try {
      peer.send(new DatagramPacket(IDLE_FRAME, IDLE_FRAME.length));
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  /** The nice values of the router's threads whose names contain the pattern. */
  private List<Integer> niceOf(RouterProcess router, String pattern) {
    return Program.start(
            folder, Map.of(), "ps", "-L", "-o", "ni=,comm=", "-p", router.program().pid())
        .succeeds()
        .lines()
        .filter(line -> line.matches(".*(" + pattern + ").*"))
        .map(line -> Integer.valueOf(Splitter.on(' ').omitEmptyStrings().splitToList(line).get(0)))
        .toList();
  }
}
