package cairn.strategies.messages;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.packet.Name;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class MessageReaderTest {
  private enum Kind {
    FIRST,
    SECOND
  }

  @Test
  void readsWhatWasWritten() {
    byte[] message =
        new MessageWriter(Kind.SECOND)
            .number(Long.MAX_VALUE)
            .rate(0.37)
            .rising(new int[] {0, 1, 500})
            .endWith(List.of(Name.of("/a/b"), Name.ROOT), (name, out) -> out.name(name));

    MessageReader in = new MessageReader(message);
    assertThat(in.kind(Kind.class)).isEqualTo(Kind.SECOND);
    assertThat(in.number()).isEqualTo(Long.MAX_VALUE);
    assertThat(in.rate()).isCloseTo(0.37, within(0.001));
    assertThat(in.rising(501)).containsExactly(0, 1, 500);
    assertThat(in.rest(MessageReader::name)).containsExactly(Name.of("/a/b"), Name.ROOT);
  }

  @Test
  void keysComeBackWithWhetherDetailsFollow() {
    MessageWriter out = new MessageWriter();
    out.startKeys(2);
    assertThat(out.key(7, true)).isTrue();
    assertThat(out.key(1000, false)).isFalse();

    MessageReader in = new MessageReader(out.toBytes());
    assertThat(in.startKeys(2)).isEqualTo(2);
    assertThat(in.key(1000)).isEqualTo(7);
    assertThat(in.hasDetails()).isTrue();
    assertThatThrownBy(() -> in.key(1000)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aListIsCutToWhatAMessageHolds() {
    List<Name> names = Collections.nCopies(1000, Name.ROOT.append("x".repeat(8000)));

    byte[] message = new MessageWriter(Kind.FIRST).endWith(names, (name, out) -> out.name(name));

    assertThat(message.length).isBetween(Domain.MAX_MESSAGE_SIZE / 2, Domain.MAX_MESSAGE_SIZE);
  }

  @Test
  void refusesWhatIsOutOfRange() {
    assertThatThrownBy(() -> new MessageReader(new byte[] {2}).kind(Kind.class))
        .hasMessage("2 is not from 0 to 1");
    assertThatThrownBy(() -> new MessageReader(new byte[] {-1, -1, -1, 127}).bytes())
        .hasMessageContaining("is not from 0 to");
    assertThatThrownBy(() -> new MessageReader(new byte[] {-1, -1}).rate())
        .hasMessageContaining("rate");
    assertThatThrownBy(() -> new MessageReader(new byte[] {2, 4, 0}).rising(5))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new MessageReader(new byte[1 << 20]).rest(MessageReader::name))
        .hasMessageContaining("items");
  }
}
