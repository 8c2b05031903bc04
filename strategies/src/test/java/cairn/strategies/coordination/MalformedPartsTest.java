package cairn.strategies.coordination;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.strategies.RunningDomain;
import cairn.strategies.messages.MessageWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Well-formed waves that carry a part which is only read later, and is cut short. */
class MalformedPartsTest {
  private static final int ROUNDS = 0;
  private static final int QUESTIONS = 1;
  private static final byte[] CUT_SHORT = {1, (byte) 0x80};

  private static RunningDomain settled(String strategy) {
    return new RunningDomain(RunningDomain.diamond(), RunningDomain.CATALOGUE.strategy(strategy))
        .wants("a", "/o/1", "/o/2")
        .play(3);
  }

  private static byte[] withPart(MessageWriter start, RunningDomain routers, byte[] part) {
    return start.number(routers.domain.network().indexOf("a")).bytes(part).toBytes();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{name: adaptive, control-share: 1}", "{name: nearest-replica, period: 10s}"})
  void aMalformedNoteCostsOnlyItsReport(String strategy) {
    RunningDomain routers = settled(strategy);
    long plans = routers.counter("a", "plans");
    byte[] report = new MessageWriter().number(1).number(0).bytes(CUT_SHORT).number(1).toBytes();
    MessageWriter echo = new MessageWriter(MessageType.ECHO).number(ROUNDS).number(1).number(0);

    assertThat(routers.isRefused("a", "mid", withPart(echo, routers, report))).isFalse();
    routers.play(3);

    assertThat(routers.counter("mid", "reports-refused")).isOne();
    assertThat(routers.counter("a", "plans")).isGreaterThan(plans);
  }

  @Test
  void aMalformedQuestionGetsNoAnswer() {
    RunningDomain routers = settled("{name: dicc, period: 10s}");
    MessageWriter wave = new MessageWriter(MessageType.WAVE).number(QUESTIONS).number(1);
    wave.number(0).number(100).number(0).bytes(new byte[0]);

    assertThat(routers.isRefused("mid", "a", withPart(wave, routers, CUT_SHORT))).isFalse();
    routers.play(1);

    assertThat(routers.counter("a", "questions-refused")).isOne();
  }
}
