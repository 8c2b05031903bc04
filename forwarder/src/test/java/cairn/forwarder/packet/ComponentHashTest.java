package cairn.forwarder.packet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ComponentHashTest {
  private static final List<Name> SEGMENTS =
      IntStream.range(0, 4096).mapToObj(Name.of("/video/v=1")::withSegment).toList();

  private static int homeOf(int segment) {
    return ComponentHash.homeOf(SEGMENTS.get(segment).hash());
  }

  @Test
  void segmentsLieSideBySideInEightsAndNoMore() {
    assertThat(IntStream.range(8, 16).map(segment -> homeOf(segment) - homeOf(8)))
        .containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
    assertThat(IntStream.range(1, 512).filter(run -> homeOf(8 * run) == homeOf(8 * run - 1) + 1))
        .hasSizeLessThan(2);
  }

  @Test
  void neighboursKeepTheirBytesAndHaveHashesFarApart() {
    assertThat(SEGMENTS.stream().map(Name::hash)).doesNotHaveDuplicates();
    assertThat(SEGMENTS.subList(0, 8).stream().map(name -> name.hash() >>> 56))
        .doesNotHaveDuplicates();
    for (int segment = 0; segment < SEGMENTS.size(); segment++) {
      assertThat(SEGMENTS.get(segment).segment()).isEqualTo(segment);
    }
  }

  @Test
  void aPrefixHasTheHashAndTheLastComponentOfThatName() {
    Name prefix = Name.of("/a/seg=7/.../b").prefix(2);

    assertThat(prefix.hash()).isEqualTo(Name.of("/a/seg=7").hash());
    assertThat(prefix.segment()).isEqualTo(7);
    assertThat(Name.of("/a/seg=7/.../b").prefix(3).component(-1)).isEmpty();
  }
}
