package cairn.strategies.adaptive;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KindTest {
  private static final Network.Origin ORIGIN = new Network.Origin(Name.of("/o"), 0, Duration.ZERO);

  @ParameterizedTest
  @CsvSource({
    "/o/a, /o/b, true",
    "/o/live/1, /o/live/2, true",
    "/o/17/a, /o/18/b, true",
    "/o/a/v=1/seg=0, /o/b/v=2/seg=9, true",
    "/o/live/1, /o/web/1, false",
    "/o/17, /o/17/a, false",
    "/o/a, /o/a/seg=0, false",
    "/o, /o/a, false"
  })
  void namesAreOfOneKindIfTheyShareAServiceAndAShape(String one, String other, boolean isSame) {
    assertThat(Kind.idOf(Name.of(one), ORIGIN) == Kind.idOf(Name.of(other), ORIGIN))
        .isEqualTo(isSame);
  }
}
