package cairn.tools.apps.endpoints;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SessionTest {
  private static final long SECOND = 1_000_000_000;

  private record Sent(int port, Interest interest) {}

  private final VirtualScheduler clock = new VirtualScheduler();
  private final List<Sent> sent = new ArrayList<>();
  private final List<Answer> answers = new ArrayList<>();
  private final Session session =
      new Session(
          clock,
          new SplittableRandom(1),
          (port, packet) -> sent.add(new Sent(port, Interest.decode(packet))));

  @Test
  void dataUnderTheNameSatisfiesOnlyACanBePrefixInterest() {
    session.express(new InterestBuilder(Name.of("/exact")), SECOND, answers::add);
    session.express(
        new InterestBuilder(Name.of("/prefix")).canBePrefix(true), SECOND, answers::add);
    receiveData(0, "/exact/1");
    receiveData(0, "/prefix/1");
    receiveData(0, "/prefix/2");
    assertThat(answers)
        .singleElement()
        .isInstanceOfSatisfying(
            Answer.Received.class,
            answer -> assertThat(answer.data().name()).hasToString("/prefix/1"));
  }

  @Test
  void interestsForOneNameWaitOnSeparatePortsThatAreThenReused() {
    ask("/a");
    ask("/a");
    receiveData(0, "/a");
    ask("/a");
    assertThat(answers).hasSize(1);
    assertThat(sent).extracting(Sent::port).containsExactly(0, 1, 0);
    assertThat(sent).extracting(each -> each.interest().nonce()).doesNotHaveDuplicates();
  }

  @Test
  void interestTimesOutOnceAndOnTime() {
    ask("/a");
    clock.runUntil(SECOND - 1);
    assertThat(answers).isEmpty();
    clock.runUntil(SECOND);
    receiveData(0, "/a");
    assertThat(answers).containsExactly(new Answer.Missed(false, "no answer"));
  }

  @Test
  void nackCountsOnlyForItsOwnNonce() {
    ask("/a");
    Interest interest = sent.get(0).interest();
    LinkHeaders nack = new LinkHeaders();
    nack.nackReason = NackReason.NO_ROUTE;
    session.receive(0, LinkFrame.whole(interest.withNonce(interest.nonce() + 1).toBytes(), nack));
    assertThat(answers).isEmpty();
    session.receive(0, LinkFrame.whole(interest.toBytes(), nack));
    assertThat(answers).containsExactly(new Answer.Missed(true, "no route"));
  }

  private void ask(String name) {
    session.express(new InterestBuilder(Name.of(name)), SECOND, answers::add);
  }

  private void receiveData(int port, String name) {
    session.receive(port, LinkFrame.decode(new DataBuilder(Name.of(name)).encode()));
  }
}
