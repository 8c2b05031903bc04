package cairn.forwarder.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import cairn.forwarder.accounting.Counter;
import cairn.forwarder.accounting.Counters;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.time.VirtualScheduler;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ContentStoreTest {
  private record Stored(Data data, long staleAt) {}

  private static ContentStore store(
      VirtualScheduler clock, Counters counters, int packets, long bytes) {
    ContentStore store = new ContentStore(clock, counters, false);
    store.setPolicy(Plugins.LRU.create(packets, new SplittableRandom(1)));
    store.setLimits(packets, bytes);
    return store;
  }

  private static ContentStore store(int packets) {
    VirtualScheduler clock = new VirtualScheduler();
    return store(clock, new Counters(clock), packets, Long.MAX_VALUE);
  }

  private static Data data(String name) {
    return new DataBuilder(Name.of(name)).build();
  }

  private static Name randomName(SplittableRandom random) {
    Name name = Name.ROOT;
    for (int depth = 1 + random.nextInt(3); depth > 0; depth--) {
      name = name.append("c" + random.nextInt(5));
    }
    return name;
  }

  @Property(seed = "1", tries = 30)
  void itAnswersAsAPlainListWould(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    VirtualScheduler clock = new VirtualScheduler();
    Counters counters = new Counters(clock);
    int packets = 1 + random.nextInt(80);
    long bytes = 9000 + random.nextInt(300_000);
    ContentStore store = store(clock, counters, packets, bytes);
    Map<Name, Stored> model = new HashMap<>();
    store.setListener(name -> assertThat(model.remove(name.get())).isNotNull());
    for (int step = 0; step < 1500; step++) {
      Name name = randomName(random);
      clock.advance(Duration.ofMillis(random.nextInt(3)));
      if (step % 2 == 0) {
        byte[] content = new byte[4000 * random.nextInt(3) + random.nextInt(20)];
        random.nextBytes(content);
        Data data =
            new DataBuilder(name).content(content).freshnessMillis(40L * random.nextInt(3)).build();
        model.put(name, new Stored(data, clock.now() + data.freshnessMillis() * 1_000_000));
        assertThat(store.insert(data)).isTrue();
      } else if (step % 7 == 0) {
        assertThat(store.drop(name)).isEqualTo(model.remove(name) != null);
      } else {
        Interest interest =
            new InterestBuilder(name)
                .canBePrefix(random.nextBoolean())
                .mustBeFresh(random.nextBoolean())
                .build();
        List<byte[]> answers =
            model.values().stream()
                .filter(
                    s ->
                        interest.matches(s.data())
                            && (!interest.mustBeFresh() || s.staleAt() > clock.now()))
                .map(s -> s.data().toBytes())
                .toList();
        Data found = store.find(interest);
        assertThat(
                found == null
                    ? answers.isEmpty()
                    : answers.stream().anyMatch(wire -> Arrays.equals(wire, found.toBytes())))
            .isTrue();
      }
      assertThat(store.size()).isEqualTo(model.size()).isLessThanOrEqualTo(packets);
      assertThat(store.bytes())
          .isEqualTo(model.values().stream().mapToLong(s -> s.data().size()).sum())
          .isLessThanOrEqualTo(bytes);
    }
    assertThat(counters.get(Counter.STRATEGY_ERRORS)).isZero();
  }

  @Test
  void aDigestSelectsOnePacket() {
    ContentStore store = store(5);
    Data data = data("/a");
    store.insert(data);
    assertThat(
            store.find(
                new InterestBuilder(data.name().append(Tlv.IMPLICIT_DIGEST, data.implicitDigest()))
                    .build()))
        .isNotNull();
    assertThat(
            store.find(
                new InterestBuilder(data.name().append(Tlv.IMPLICIT_DIGEST, new byte[32])).build()))
        .isNull();
  }

  @Test
  void keptEntriesStayUntilTheStoreShrinksBelowThem() {
    ContentStore store = store(2);
    Stream.of("/a", "/b").forEach(name -> store.insert(data(name)));
    store.keep(Name.of("/a"), true);
    assertThat(store.victimOf(data("/c"))).isEqualTo(Name.of("/b"));
    store.insert(data("/c"));
    store.keep(Name.of("/c"), true);
    assertThat(store.insert(data("/d"))).isFalse();
    store.setLimits(1, Long.MAX_VALUE);
    assertThat(store.size()).isEqualTo(1);
  }

  @Test
  void aNewPolicyInheritsTheOrder() {
    ContentStore store = store(3);
    Stream.of("/a", "/b", "/c", "/a").forEach(name -> store.insert(data(name)));
    store.setPolicy(Plugins.LRU.create(3, new SplittableRandom(1)));
    assertThat(store.victimOf(data("/d"))).isEqualTo(Name.of("/b"));
  }

  @Test
  void erasingTakesOnlyWhatIsUnderThePrefix() {
    ContentStore store = store(9);
    Stream.of("/a", "/a/1", "/a/2/x", "/ab").forEach(name -> store.insert(data(name)));
    assertThat(store.erase(Name.of("/a"), 2)).isEqualTo(2);
    assertThat(store.erase(Name.of("/a"), 9)).isEqualTo(1);
    assertThat(store.list(Name.ROOT, 9))
        .extracting(ContentStore.Listing::name)
        .containsExactly(Name.of("/ab"));
  }

  @Test
  void aBrokenPolicyDoesNotBreakTheStore() {
    ContentStore store = store(2);
    store.setPolicy(
        mock(
            EvictionPolicy.class,
            call -> {
              throw new IllegalStateException("broken");
            }));
    IntStream.range(0, 10).forEach(i -> assertThat(store.insert(data("/a/" + i))).isTrue());
    assertThat(store.size()).isEqualTo(2);
  }
}
