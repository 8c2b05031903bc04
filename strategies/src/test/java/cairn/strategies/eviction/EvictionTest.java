package cairn.strategies.eviction;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.caching.EvictionType;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvictionTest {
  @Provide
  Arbitrary<String> everyPolicy() {
    return Arbitraries.of(
        new EvictionPlugin().evictions().stream().map(EvictionType::name).toList());
  }

  @Provide
  Arbitrary<String> exactPolicies() {
    return Arbitraries.of("lru", "fifo", "lfu");
  }

  @Property(tries = 120, seed = "1")
  void victimIsStoredAndSteadyUntilAllAreGone(
      @ForAll("everyPolicy") String name,
      @ForAll @IntRange(min = 1, max = 250) int capacity,
      @ForAll long seed) {
    PolicyDriver store = new PolicyDriver(name, capacity);
    Random random = new Random(seed);
    for (int step = 0; step < 1500; step++) {
      int item = random.nextInt(1 + random.nextInt(4 * capacity));
      switch (random.nextInt(10)) {
        case 0 -> store.remove(item, false);
        case 1 -> store.capacity = step % 20 == 0 ? 1 + item : store.capacity;
        default -> store.request(item);
      }
      if (!store.slotOf.isEmpty() && random.nextBoolean()) {
        assertThat(store.victim()).isEqualTo(store.victim());
      }
    }
    while (!store.slotOf.isEmpty()) {
      store.remove(store.victim(), true);
    }
  }

  @Property(tries = 90, seed = "1")
  void victimIsTheOneThatTheDefinitionGives(
      @ForAll("exactPolicies") String name,
      @ForAll @IntRange(min = 1, max = 30) int capacity,
      @ForAll long seed) {
    PolicyDriver store = new PolicyDriver(name, capacity);
    Random random = new Random(seed);
    Map<Integer, Long> rank = new HashMap<>();
    long use = name.equals("lfu") ? 1_000_000 : 0;
    for (int step = 0; step < 600; step++) {
      int item = random.nextInt(1 + random.nextInt(3 * capacity));
      if (!store.request(item)) {
        rank.put(item, (long) step);
      } else if (!name.equals("fifo")) {
        rank.put(item, rank.get(item) / 1_000_000 * 1_000_000 + use + step);
      }
      assertThat(store.victim())
          .isEqualTo(Collections.min(store.slotOf.keySet(), Comparator.comparing(rank::get)));
      store.remove(random.nextInt(10 * capacity), false);
    }
  }

  @Test
  void randomEvictsEachPlaceEquallyOften() {
    PolicyDriver store = new PolicyDriver("random", 4);
    IntStream.range(0, 4).forEach(store::request);
    int[] chosen = new int[4];
    for (int i = 0; i < 4000; i++) {
      store.request(0);
      chosen[store.victim()]++;
    }
    assertThat(IntStream.of(chosen)).allSatisfy(n -> assertThat(n).isBetween(900, 1100));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lfu", "s3-fifo", "w-tinylfu", "arc", "sieve"})
  void scanLeavesPopularEntriesAlone(String name) {
    PolicyDriver store = new PolicyDriver(name, 100);
    IntStream.range(0, 300).forEach(i -> store.request(i % 60));
    IntStream.range(1000, 1500).forEach(store::request);
    assertThat(IntStream.range(0, 60).filter(store.slotOf::containsKey).count()).isGreaterThan(57);
  }

  @ParameterizedTest
  @ValueSource(strings = {"s3-fifo", "w-tinylfu"})
  void beatsLruOnSkewedDemandAlsoAfterItShifts(String name) {
    assertThat(hitsAfterShift(name)).isGreaterThan((int) (1.1 * hitsAfterShift("lru")));
  }

  @Test
  void s3FifoKeepsANameThatReturnsSoonAfterItsEviction() {
    PolicyDriver store = new PolicyDriver("s3-fifo", 20);
    IntStream.rangeClosed(0, 22).forEach(store::request);
    assertThat(store.request(0)).isFalse();
    IntStream.range(100, 200).forEach(store::request);
    assertThat(store.slotOf).containsKey(0);
  }

  private static int hitsAfterShift(String name) {
    PolicyDriver store = new PolicyDriver(name, 200);
    Random random = new Random(1);
    int hits = 0;
    for (int i = 0; i < 60_000; i++) {
      int rank = (int) Math.pow(20_000, random.nextDouble());
      hits += store.request(i < 20_000 ? rank : -rank) && i >= 40_000 ? 1 : 0;
    }
    return hits;
  }
}
