package cairn.strategies.marking;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.packet.Name;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeptPacketsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void eachPacketIsKeptOnceAndTheOldestLeavesFirst(int count) {
    List<Name> names = IntStream.range(0, count).mapToObj(Name.of("/o")::withSegment).toList();
    KeptPackets kept = new KeptPackets(0);

    for (Name name : names) {
      assertThat(kept.add(name)).isTrue();
      assertThat(kept.add(names.get(0))).isFalse();
    }
    assertThat(kept.names()).containsExactlyElementsOf(names);
    for (Name name : names) {
      assertThat(kept.removeOldest()).isEqualTo(name);
      assertThat(kept.contains(name)).isFalse();
    }
    assertThat(kept.size()).isZero();
  }
}
