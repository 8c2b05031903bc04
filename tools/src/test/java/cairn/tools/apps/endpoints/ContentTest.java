package cairn.tools.apps.endpoints;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.VirtualScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ContentTest {
  private final Content content = new Content(100);

  @Test
  void contentIsRightOnlyUnderItsOwnNameAndAtItsOwnSize() {
    Data data = Data.decode(content.encode(Name.of("/o/1")));
    assertThat(data.content()).hasSize(100);
    assertThat(content.isRight(data)).isTrue();
    assertThat(content.isRight(new DataBuilder(Name.of("/o/2")).content(data.content()).build()))
        .isFalse();
    assertThat(new Content(99).isRight(data)).isFalse();
  }

  @Test
  void producerAnswersAfterTheRoundTripToItsOrigin() {
    VirtualScheduler clock = new VirtualScheduler();
    List<Data> sent = new ArrayList<>();
    Session session =
        new Session(
            clock, new SplittableRandom(1), (port, packet) -> sent.add(Data.decode(packet)));
    Producer producer = new Producer(session, content, Duration.ofMillis(5));
    session.receive(0, LinkFrame.decode(new InterestBuilder(Name.of("/o/1")).nonce(1).encode()));
    clock.runUntil(9_999_999);
    assertThat(sent).isEmpty();
    clock.runUntil(10_000_000);
    assertThat(sent).singleElement().matches(content::isRight);
    assertThat(producer.served()).isEqualTo(1);
  }
}
