package cairn.forwarder.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Plugins;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.SlicedTask;
import cairn.forwarder.util.time.VirtualScheduler;
import com.google.common.reflect.Reflection;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContentStoreTest {
  private static final int MANY = 3 * SlicedTask.STEPS;

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Counters counters = new Counters(clock);

  private record Stored(Data data, long staleAt) {}

  private ContentStore store(int packets, long bytes) {
    ContentStore store = new ContentStore(clock, counters, false);
    store.setPolicy(lru());
    store.setLimits(packets, bytes);
    return store;
  }

  private ContentStore store(int packets) {
    return store(packets, Long.MAX_VALUE);
  }

  /** With /0, /1, ... in that order. */
  private ContentStore fullStore(int packets) {
    ContentStore store = store(packets);
    IntStream.range(0, packets).forEach(i -> store.insert(data("/" + i)));
    return store;
  }

  private static EvictionPolicy lru() {
    return Plugins.LRU.create(0, new SplittableRandom(1));
  }

  private static Data version(int number, long freshness) {
    return new DataBuilder(Name.of("/v"))
        .content(new byte[number])
        .freshnessMillis(freshness)
        .build();
  }

  private static boolean has(ContentStore store, Data data) {
    return store.find(new InterestBuilder(data.fullName()).build()) != null;
  }

  private static long keptIn(ContentStore store) {
    return store.browse(Name.ROOT, MANY).filter(ContentStore.StoredEntry::kept).count();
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

  @ParameterizedTest
  @CsvSource({"1, 9000", "7, 300000", "40, 30000", "80, 300000"})
  void itAnswersAsAPlainListWould(int packets, long bytes) {
    SplittableRandom random = new SplittableRandom(packets);
    ContentStore store = store(packets, bytes);
    Map<Name, Stored> model = new HashMap<>();
    store.setListener(name -> assertThat(model.remove(name.get())).isNotNull());
    for (int step = 0; step < 800; step++) {
      Name name = randomName(random);
      clock.advance(Duration.ofMillis(random.nextInt(3)));
      if (step % 2 == 0) {
        SplittableRandom ofName = new SplittableRandom(name.crc32());
        byte[] content = new byte[4000 * ofName.nextInt(3) + ofName.nextInt(20)];
        ofName.nextBytes(content);
        Data data =
            new DataBuilder(name).content(content).freshnessMillis(40L * ofName.nextInt(3)).build();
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

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 30})
  void versionsOfANameNeverOutliveItsNewestOrBreakALimit(int packets) {
    SplittableRandom random = new SplittableRandom(packets);
    ContentStore store = store(packets, 3000);
    Map<Name, Data> newest = new HashMap<>();
    store.setListener(name -> assertThat(newest.remove(name.get())).isNotNull());
    for (int step = 0; step < 200; step++) {
      Name name = Name.of("/a".repeat(1 + random.nextInt(4)));
      Data data = new DataBuilder(name).content(new byte[150 * random.nextInt(4)]).build();
      newest.put(name, data);
      store.insert(data);
      clock.advance(Duration.ofMillis(1));
      assertThat(store.list(Name.ROOT, 99).stream().map(ContentStore.StoredEntry::name).distinct())
          .containsExactlyInAnyOrderElementsOf(newest.keySet());
      assertThat(newest.values())
          .allMatch(
              each -> store.find(new InterestBuilder(each.name()).build()).size() == each.size());
      assertThat(store.size()).isLessThanOrEqualTo(packets);
      assertThat(store.bytes()).isLessThanOrEqualTo(3000);
    }
    assertThat(counters.get(Counter.STRATEGY_ERRORS)).isZero();
  }

  @Test
  void eachDigestSelectsItsPacketAndEachPacketIsStoredOnce() {
    ContentStore store = store(9);
    Stream.of(1, 2, 1, 3, 3).forEach(number -> store.insert(version(number, 0)));
    assertThat(store.size()).isEqualTo(3);
    assertThat(Stream.of(1, 2, 3, 4).map(number -> has(store, version(number, 0))))
        .containsExactly(true, true, true, false);
    assertThat(store.erase(Name.of("/v"), 1)).isOne();
    assertThat(has(store, version(3, 0))).isTrue();
    assertThat(store.drop(Name.of("/v"))).isTrue();
    assertThat(store.bytes()).isZero();
  }

  @Test
  void anOlderPacketAnswersWhileItAloneIsFresh() {
    ContentStore store = store(9);
    Stream.of(version(1, 100), version(2, 0)).forEach(store::insert);
    store.insert(new DataBuilder(Name.of("/v/longer")).freshnessMillis(900).build());
    Interest fresh = new InterestBuilder(Name.of("/v")).mustBeFresh(true).build();
    assertThat(store.find(fresh).content()).hasSize(1);
    clock.advance(Duration.ofMillis(100));
    assertThat(store.find(fresh)).isNull();
  }

  @Test
  void oneNameKeepsOnlyItsLatestVersions() {
    ContentStore store = store(100);
    IntStream.range(0, 70).forEach(number -> store.insert(version(number, 0)));
    assertThat(IntStream.range(0, 70).filter(number -> has(store, version(number, 0))))
        .hasSize(65)
        .startsWith(5);
  }

  @Test
  void aHitOrARenewalMakesAnEntryTheNewest() {
    ContentStore store = fullStore(3);
    has(store, data("/0"));
    store.insert(data("/1"));
    assertThat(store.victimOf(data("/new"))).isEqualTo(Name.of("/2"));
    assertThat(store.victimOf(data("/0"))).isNull();
    store.drop(Name.of("/2"));
    assertThat(store.victimOf(data("/new"))).isNull();
  }

  @Test
  void admittingAndServingCanBeSwitchedOff() {
    ContentStore store = store(1, data("/a").size());
    store.insert(data("/a"));
    assertThat(Stream.of("/b", "/bb").map(name -> store.canStore(data(name))))
        .containsExactly(true, false);
    store.keep(Name.of("/a"), true);
    assertThat(Stream.of("/a", "/b").map(name -> store.canStore(data(name))))
        .containsExactly(true, false);
    assertThat(List.of(store.isAdmitting(), store.isServing(), has(store, data("/a"))))
        .containsOnly(true);
    store.setAdmitting(false);
    store.setServing(false);
    assertThat(
            List.of(
                store.isAdmitting(),
                store.isServing(),
                store.canStore(data("/a")),
                has(store, data("/a"))))
        .containsOnly(false);
  }

  @Test
  void aLargeStoreShrinksInSlicesAndTakesNothingMeanwhile() {
    ContentStore store = fullStore(MANY);
    clock.advance(Duration.ofMillis(1));
    store.setLimits(2, 1000);
    assertThat(store.insert(data("/new"))).isFalse();
    assertThat(store.size()).isEqualTo(MANY - SlicedTask.STEPS);
    clock.advance(Duration.ofMillis(10));
    assertThat(store.insert(data("/new"))).isTrue();
    assertThat(store.list(Name.ROOT, 9))
        .extracting(entry -> entry.name().toString())
        .containsExactly("/new", "/" + (MANY - 1));
    assertThat(List.of((long) store.capacity(), store.maxBytes())).containsExactly(2L, 1000L);
  }

  @Test
  void aStoreOfNoCapacityAnswersNothingEvenBeforeItIsEmpty() {
    ContentStore store = fullStore(MANY);
    store.setLimits(0, 0);
    assertThat(has(store, data("/" + (MANY - 1)))).isFalse();
  }

  @Test
  void policiesTakeOverInSlicesWhileTheStoreWorks() {
    ContentStore store = fullStore(MANY);
    clock.advance(Duration.ofMillis(1));
    AtomicInteger calls = new AtomicInteger();
    EvictionPolicy first = lru();
    store.setPolicy(
        Reflection.newProxy(
            EvictionPolicy.class,
            (proxy, method, arguments) -> {
              calls.incrementAndGet();
              return method.invoke(first, arguments);
            }));
    assertThat(calls).hasValue(SlicedTask.STEPS);
    store.setPolicy(lru());
    store.insert(data("/new"));
    assertThat(Stream.of("/0", "/1", "/3000").map(name -> has(store, data(name))))
        .containsExactly(false, true, true);
    clock.advance(Duration.ofMillis(10));
    calls.set(0);
    assertThat(store.victimOf(data("/newer"))).isEqualTo(Name.of("/2"));
    store.setLimits(2, Long.MAX_VALUE);
    clock.advance(Duration.ofMillis(10));
    assertThat(Stream.of("/new", "/3000")).allMatch(name -> has(store, data(name)));
    assertThat(calls).hasValue(0);
    assertThat(counters.get(Counter.STRATEGY_ERRORS)).isZero();
  }

  @Test
  void aReleaseGoesInSlicesAndSparesWhatIsKeptAnew() {
    ContentStore store = fullStore(MANY);
    IntStream.range(0, MANY).forEach(i -> store.keep(Name.of("/" + i), true));
    clock.advance(Duration.ofMillis(1));
    store.releaseIf(name -> !name.equals(Name.of("/2999")));
    assertThat(keptIn(store)).isEqualTo(MANY - SlicedTask.STEPS);
    assertThat(Stream.of("/3000", "/absent").map(name -> store.keep(Name.of(name), true)))
        .containsExactly(true, false);
    clock.advance(Duration.ofMillis(10));
    assertThat(keptIn(store)).isEqualTo(2);
    store.keep(Name.of("/3000"), false);
    assertThat(keptIn(store)).isOne();
  }

  @Test
  void aListingHasALimitAndLeavesOutWhatHasGone() {
    ContentStore store = fullStore(5);
    assertThat(store.list(Name.ROOT, 3)).hasSize(3);
    Stream<ContentStore.StoredEntry> later = store.browse(Name.ROOT, 9);
    store.drop(Name.of("/2"));
    assertThat(later)
        .hasSize(4)
        .allMatch(entry -> !entry.fresh() && entry.size() == data("/0").size());
  }

  @Test
  void packetsOutsideTheHeapSurviveGrowingAndShrinking() {
    ContentStore store = new ContentStore(clock, counters, true);
    store.setPolicy(lru());
    List<Data> all =
        IntStream.range(0, 300)
            .mapToObj(i -> new DataBuilder(Name.of("/" + i)).content(new byte[8000]).build())
            .toList();
    for (int capacity : List.of(300, 20, 0, 200)) {
      store.setLimits(capacity, Long.MAX_VALUE);
      all.forEach(store::insert);
      assertThat(all.stream().filter(each -> has(store, each)))
          .isEqualTo(all.subList(300 - capacity, 300));
    }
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
    store.setPolicy(lru());
    assertThat(store.victimOf(data("/d"))).isEqualTo(Name.of("/b"));
  }

  @Test
  void erasingTakesOnlyWhatIsUnderThePrefix() {
    ContentStore store = store(9);
    Stream.of("/a", "/a/1", "/a/2/x", "/ab").forEach(name -> store.insert(data(name)));
    assertThat(store.erase(Name.of("/a"), 2)).isEqualTo(2);
    assertThat(store.erase(Name.of("/a"), 9)).isEqualTo(1);
    assertThat(store.list(Name.ROOT, 9))
        .extracting(ContentStore.StoredEntry::name)
        .containsExactly(Name.of("/ab"));
  }

  @Test
  void aBrokenPolicyDoesNotBreakTheStore() {
    ContentStore store = store(2);
    store.setPolicy(
        Reflection.newProxy(
            EvictionPolicy.class,
            (proxy, method, arguments) -> {
              throw new IllegalStateException("broken");
            }));
    IntStream.range(0, 10).forEach(i -> assertThat(store.insert(data("/a/" + i))).isTrue());
    assertThat(store.size()).isEqualTo(2);
    assertThat(counters.get(Counter.STRATEGY_ERRORS)).isEqualTo(2 * 10 + 2 * 8);
  }
}
