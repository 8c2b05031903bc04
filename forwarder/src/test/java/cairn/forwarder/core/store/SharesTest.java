package cairn.forwarder.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.router.StoreOptions;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A store divided among prefixes. */
class SharesTest {
  private static final Name A = Name.of("/o/a");
  private static final Name B = Name.of("/o/b");

  private final TestDomain domain =
      new TestDomain(TestDomain.line(10), Plugins.LRU, Plugins.STORE_ALL, 1);
  private final Router router = domain.router("r0");
  private final ContentStore store = router.store();

  @Test
  void aPrefixNeitherTakesNorLosesMoreThanItsShare() {
    divide(Long.MAX_VALUE, Map.of(A, 0.3));
    fill(A, 20);
    assertThat(store.size()).isEqualTo(3);
    fill(B, 20);
    assertThat(List.of(count(A), count(B))).containsExactly(3, 7);
  }

  @Test
  void aShareIsOfTheBytesToo() {
    divide(8L * data(A.withSegment(0), 100).size(), Map.of(A, 0.25));
    fill(A, 20);
    fill(B, 20);
    assertThat(List.of(count(A), count(B))).containsExactly(2, 6);
  }

  @Test
  void entriesMoveWhenSharesComeAndGo() {
    fill(A, 6);
    fill(B, 4);
    divide(Long.MAX_VALUE, Map.of(A, 0.2));
    assertThat(store.list(A, 9)).map(entry -> entry.name().segment()).containsExactly(4L, 5L);
    assertThat(count(B)).isEqualTo(4);
    divide(Long.MAX_VALUE, Map.of());
    fill(B, 20);
    assertThat(List.of(count(A), count(B))).containsExactly(0, 10);
  }

  @Test
  void theAccountsHoldWhateverHappens() {
    Random random = new Random(1);
    List<Name> prefixes = List.of(A, B, Name.of("/o/c"));
    for (int step = 0; step < 20_000; step++) {
      Name prefix = prefixes.get(random.nextInt(3));
      Name name = prefix.withSegment(random.nextInt(8));
      switch (random.nextInt(40)) {
        case 0 -> divide(500 + random.nextInt(2000), Map.of(prefix, random.nextInt(11) / 10.0));
        case 1, 2, 3, 4 -> store.keep(name, random.nextBoolean());
        case 5, 6 -> store.drop(name);
        default -> store.insert(data(name, 100 * random.nextInt(3)));
      }
      for (Name shared : router.cache().options().shares().keySet()) {
        assertThat(store.sizeOfShare(shared)).isEqualTo(count(shared));
        assertThat(store.bytesOfShare(shared) + store.bytesOfShare(Name.ROOT))
            .isEqualTo(store.bytes());
      }
    }
    assertThat(router.counters().get(Counter.STRATEGY_ERRORS)).isZero();
  }

  @Test
  void aPolicyIsToldSizesCostsAndItsShare() {
    List<String> told = new ArrayList<>();
    EvictionType curious =
        EvictionType.of(
            "curious",
            "",
            context ->
                new EvictionPolicy() {
                  @Override
                  public void onInsert(int slot, Name name) {
                    told.add(context.capacity() + " " + context.cost(slot));
                    assertThat(context.size(slot)).isEqualTo(data(name, 100).size());
                  }

                  @Override
                  public void onAccess(int slot) {}

                  @Override
                  public void onRemove(int slot, boolean evicted) {}

                  @Override
                  public int victim() {
                    return 0;
                  }
                });
    CachingStrategy pricing =
        delivery -> {
          if (delivery.name().segment() == 1) {
            delivery.setCost(7);
          }
          return true;
        };
    router.configure(
        router
            .cache()
            .withStrategy(Name.ROOT, Plugins.strategy("pricing", context -> pricing))
            .withOptions(
                new StoreOptions(1 << 20, Map.of(A, new StoreOptions.Share(0.5, curious)), 0)));
    fill(B, 2);
    fill(A, 2);
    assertThat(told).containsExactly("5 20.0", "5 7.0");
    assertThat(router.counters().get(Counter.STRATEGY_ERRORS)).isZero();
  }

  private void divide(long maxBytes, Map<Name, Double> fractions) {
    Map<Name, StoreOptions.Share> shares = new TreeMap<>();
    fractions.forEach(
        (prefix, part) -> shares.put(prefix, new StoreOptions.Share(part, Plugins.LRU)));
    router.configure(router.cache().withOptions(new StoreOptions(maxBytes, shares, 0)));
    domain.advance(Duration.ofMillis(10));
  }

  private void fill(Name object, int segments) {
    domain.setContent(interest -> data(interest.name(), 100));
    IntStream.range(0, segments).forEach(i -> domain.fetch("r0", object.withSegment(i).toString()));
  }

  private int count(Name prefix) {
    return store.list(prefix, 99).size();
  }

  private static Data data(Name name, int length) {
    return new DataBuilder(name).content(new byte[length]).build();
  }
}
