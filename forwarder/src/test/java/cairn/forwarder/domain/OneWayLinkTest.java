package cairn.forwarder.domain;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.bench.TestHosts;
import cairn.forwarder.domain.hello.LinkStatus;
import cairn.forwarder.network.Network;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The link between b and c loses everything in one direction. The standby origin is at a. */
class OneWayLinkTest {
  private static final Network LINE = TestHosts.file("a b c", "a-b:5 b-c").build();

  private final TestHosts hosts = new TestHosts(LINE, Plugins.LRU, Plugins.STORE_ALL);

  @BeforeEach
  void serve() {
    hosts.serve("a", "/p");
    hosts.serve("c", "/p");
    hosts.advance(ofSeconds(5));
  }

  private List<NeighbourStatus> ends() {
    return List.of(hosts.member("b").neighbours().get(1), hosts.member("c").neighbours().get(0));
  }

  private void askFor(Duration time) {
    for (long millis = 0; millis < time.toMillis(); millis += 100) {
      hosts.ask("b", hosts.unused("/p", 2));
    }
  }

  @ParameterizedTest
  @CsvSource({"b, c, true", "b, c, false", "c, b, true", "c, b, false"})
  void bothEndsTakeItDownWithinTheDeadIntervalAndUpWhenItWorksAgain(
      String from, String to, boolean isBusy) {
    hosts.setWayUp(from, to, false);
    if (isBusy) {
      askFor(ofSeconds(3));
    } else {
      hosts.advance(ofSeconds(3));
    }
    for (int second = 0; second < 10; second++) {
      assertThat(ends()).extracting(NeighbourStatus::status).containsOnly(LinkStatus.DOWN);
      assertThat(hosts.answersTo("/p")).containsExactly("a", "a", "c");
      hosts.advance(ofMillis(700));
    }
    assertThat(ends())
        .extracting(NeighbourStatus::problem)
        .containsExactlyInAnyOrder(
            "nothing is heard from it", "it is heard, but it does not hear this router");
    hosts.setWayUp(from, to, true);
    hosts.advance(ofMillis(500));
    assertThat(hosts.answersTo("/p")).containsExactly("a", "c", "c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"b", "c"})
  void itIsDownAlsoIfARouterStartsWhileItIsBroken(String restarted) {
    hosts.setWayUp("b", "c", false);
    hosts.start(restarted, LINE);
    hosts.advance(ofSeconds(4));
    assertThat(ends()).extracting(NeighbourStatus::status).containsOnly(LinkStatus.DOWN);
    hosts.advance(ofSeconds(20));
    assertThat(ends()).extracting(NeighbourStatus::status).containsOnly(LinkStatus.DOWN);
  }

  @Test
  void hellosFromTheOutageThatArriveLateDoNotTakeItDownAgain() {
    TestDomain domain = new TestDomain(TestDomain.line(0, 0));
    domain.advance(ofSeconds(1));
    List<byte[]> lost = new ArrayList<>();
    domain.setTap((from, to, frame) -> from == 0 && !lost.add(frame.toBytes()));
    domain.advance(ofSeconds(5));
    domain.setTap((from, to, frame) -> true);
    domain.advance(ofSeconds(1));
    for (byte[] frame : lost) {
      domain.face("r1", "r0").receive(frame);
      assertThat(domain.router("r1").member().orElseThrow().neighbours().get(0).status())
          .isEqualTo(LinkStatus.UP);
    }
  }
}
