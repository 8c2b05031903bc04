package cairn.strategies.coordination;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DirectoryChangesTest {
  private static final int ROUTERS = 200;

  private static Directory draw(Random random) {
    Directory.Builder directory = new Directory.Builder();
    for (int left = random.nextInt(30); left > 0; left--) {
      directory.add(
          random.nextInt(40) * 6_700_417L,
          1 + random.nextInt(2) * 999,
          random.ints(random.nextInt(3), ROUTERS - 2, ROUTERS).toArray());
    }
    return directory.build();
  }

  @Test
  void changesTurnAnyDirectoryIntoAnyOtherAndNoThirdOne() {
    Random random = new Random(1);
    for (int i = 0; i < 300; i++) {
      Directory from = draw(random);
      Directory to = draw(random);
      byte[] changes = DirectoryChanges.between(from, to);

      assertThat(requireNonNull(DirectoryChanges.apply(from, changes, ROUTERS)).entries())
          .usingElementComparator((a, b) -> a.key() == b.key() && a.hasSameCopiesAs(b) ? 0 : 1)
          .containsExactlyElementsOf(to.entries());
      assertThat(requireNonNull(DirectoryChanges.apply(from, changes, ROUTERS)).checksum())
          .isEqualTo(to.checksum());
      if (!from.entries().isEmpty()) {
        assertThat(
                DirectoryChanges.apply(
                    new Directory.Builder().add(1, 1, 1).build(), changes, ROUTERS))
            .isNull();
      }
    }
  }

  /** Keys are usually hashes of 28 bits, but a directory takes any. */
  @ParameterizedTest
  @ValueSource(longs = {100, 1 << 28, Long.MAX_VALUE})
  void everyListedKeyIsFoundAndNoOther(long bound) {
    Random random = new Random(1);
    for (int count : new int[] {0, 1, 3, 4, 5, 1000}) {
      long[] keys = random.longs(count, -bound / 8, bound).map(key -> key & ~1).toArray();
      Directory.Builder builder = new Directory.Builder();
      Arrays.stream(keys).forEach(key -> builder.add(key, 1, 2));
      Directory directory = builder.build();

      assertThat(directory.get(1)).isNull();
      for (long key : keys) {
        assertThat(requireNonNull(directory.get(key)).key()).isEqualTo(key);
        assertThat(directory.get(key + 1)).isNull();
      }
    }
  }

  @Test
  void aRouterLosesTheEntriesThatLeaveItOrShrink() {
    Directory.Builder before = new Directory.Builder();
    for (int key = 1; key <= 6; key++) {
      before.add(key, 10, key == 6 ? 1 : 0);
    }
    Directory after =
        new Directory.Builder()
            .add(0, 10, 0)
            .add(2, 10, 0, 1)
            .add(3, 10, 1)
            .add(4, 9, 0)
            .add(5, 11, 0)
            .build();

    assertThat(before.build().lostBy(0, after))
        .map(Directory.Entry::key)
        .containsExactly(1L, 3L, 4L);
    assertThat(after.lostBy(0, after)).isEmpty();
  }

  @Test
  void aMillionPacketsTakeKilobytesAndOneMoveAFewBytes() {
    Directory.Builder all = new Directory.Builder();
    Directory.Builder moved = new Directory.Builder();
    for (int run = 0; run < 1000; run++) {
      all.add(run * 268_000L, 1000, run % 20);
      moved.add(run * 268_000L, 1000, run == 500 ? 7 : run % 20);
    }

    assertThat(DirectoryChanges.between(Directory.EMPTY, all.build())).hasSizeLessThan(8000);
    assertThat(DirectoryChanges.between(all.build(), moved.build())).hasSizeLessThan(16);
  }

  @Test
  void aHolderThatIsNoRouterIsRefused() {
    byte[] changes =
        DirectoryChanges.between(
            Directory.EMPTY, new Directory.Builder().add(1, 1, ROUTERS).build());

    assertThatThrownBy(() -> DirectoryChanges.apply(Directory.EMPTY, changes, ROUTERS))
        .hasMessage("200 is not from 0 to 199");
  }
}
