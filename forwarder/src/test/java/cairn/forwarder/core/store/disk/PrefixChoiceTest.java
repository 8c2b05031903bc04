package cairn.forwarder.core.store.disk;

import static cairn.forwarder.core.store.disk.StoreOnDisk.MB;
import static cairn.forwarder.core.store.disk.StoreOnDisk.data;
import static cairn.forwarder.core.store.disk.StoreOnDisk.interest;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which of several matching packets answers a CanBePrefix Interest. */
class PrefixChoiceTest {
  /** The components that names are made of, with the preferred first. */
  private static final List<String> COMPONENTS =
      List.of(
          "v=1700000000000000",
          "v=256",
          "%FD%09",
          "v=2",
          "seg=0",
          "%00%07",
          "seg=300",
          "32=metadata",
          "n10",
          "n9");

  private StoreOnDisk rig = new StoreOnDisk(4 * MB, 1);

  /** {@code path} has the places of the name's components in {@link #COMPONENTS}. */
  private record Stored(List<Integer> path, Data data, long staleAt) {}

  private static List<Integer> anyPath(SplittableRandom random, int leastSize, int mostSize) {
    return random
        .ints(random.nextInt(leastSize, mostSize + 1), 0, COMPONENTS.size())
        .boxed()
        .toList();
  }

  private static String uriOf(List<Integer> path) {
    return path.stream()
        .map(place -> "/" + COMPONENTS.get(place))
        .collect(Collectors.joining("", "/doc", ""));
  }

  @ParameterizedTest
  @CsvSource({"1, 9000, false, 4", "2, 4, true, 4", "3, 200, true, 4", "4, 30, true, 64"})
  void theAnswerIsTheOneThatAPlainListWouldGive(
      int seed, int capacity, boolean hasDisk, int megabytes) {
    rig = new StoreOnDisk(megabytes * MB, seed);
    rig.capacity = capacity;
    rig.restart();
    if (!hasDisk) {
      rig.stop();
    }
    SplittableRandom random = new SplittableRandom(seed);
    List<Stored> newestFirst = new ArrayList<>();
    for (int step = 0; step < 3000; step++) {
      int draw = random.nextInt(1000);
      // Time moves in whole hours and freshness ends between them, so no rounding matters.
      long fresh = random.nextInt(3) == 0 ? 0 : 1_800_000 + 3_600_000L * random.nextInt(2);
      if (draw < 600) {
        List<Integer> path = anyPath(random, random.nextInt(50) == 0 ? 1 : 3, 3);
        Data data = data(uriOf(path), 16, fresh, random.nextInt(2));
        rig.store.insert(data);
        newestFirst.add(0, new Stored(path, data, rig.time.now() + fresh * 1_000_000));
      } else if (draw < 610) {
        Name prefix = Name.of(uriOf(anyPath(random, 1, 2)));
        newestFirst.removeIf(one -> prefix.isPrefixOf(one.data.name()));
        rig.store.erase(prefix, Integer.MAX_VALUE);
      } else if (draw < 611 && hasDisk) {
        rig.restart();
      } else if (draw < 620) {
        rig.passMillis(3_600_000);
      } else if (draw < 700 && !newestFirst.isEmpty()) {
        assertThat(rig.serves(newestFirst.get(random.nextInt(newestFirst.size())).data)).isTrue();
      } else {
        check(Name.of(uriOf(anyPath(random, 0, 3))), random.nextBoolean(), newestFirst);
      }
    }
  }

  private void check(Name prefix, boolean mustBeFresh, List<Stored> newestFirst) {
    Optional<Name> expected =
        newestFirst.stream()
            .filter(
                one ->
                    prefix.isPrefixOf(one.data.name())
                        && (!mustBeFresh || one.staleAt > rig.time.now()))
            .min(
                Comparator.comparing(
                    one -> one.path.stream().mapToInt(place -> place).toArray(), Arrays::compare))
            .map(one -> one.data.fullName());
    assertThat(
            rig.ask(new InterestBuilder(prefix).canBePrefix(true).mustBeFresh(mustBeFresh))
                .map(Data::fullName))
        .as("for %s, with MustBeFresh %s", prefix, mustBeFresh)
        .isEqualTo(expected);
  }

  private String answer() {
    return rig.ask(interest("/doc").canBePrefix(true)).orElseThrow().name().toString();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thousandsOfVersionsAndSegmentsChangeNothing(boolean afterRestart) {
    rig.store.setLimits(10_000, Long.MAX_VALUE);
    IntStream.range(0, 3000).forEach(i -> rig.store.insert(data("/doc/v=9000/seg=" + i, 1)));
    IntStream.range(0, 3000).forEach(i -> rig.store.insert(data("/doc/v=" + i + "/seg=0", 1)));
    if (afterRestart) {
      rig.restart();
    }
    assertThat(answer()).isEqualTo("/doc/v=9000/seg=0");
    rig.erase("/doc/v=9000");
    assertThat(answer()).isEqualTo("/doc/v=2999/seg=0");
  }

  @Test
  void anAnswerThatMemoryHasIsComparedWithTheDiskOnlyOnce() {
    rig.fill("/doc/v=", 300, 4000);
    rig.restart();
    assertThat(answer()).isEqualTo("/doc/v=299");
    long reads = rig.counters.get(Counter.DISK_READS);
    assertThat(rig.store.find(interest("/doc").canBePrefix(true).build())).isNotNull();
    assertThat(rig.counters.get(Counter.DISK_READS)).isEqualTo(reads);
  }

  @Test
  void memoryAnswersIfTheDiskCannot() {
    rig.store.insert(data("/doc/v=2", 1));
    rig.restart();
    rig.store.insert(data("/doc/v=1", 1));
    rig.device.failsReads = true;
    assertThat(answer()).isEqualTo("/doc/v=1");
    rig.device.failsReads = false;
    assertThat(answer()).isEqualTo("/doc/v=2");
  }
}
