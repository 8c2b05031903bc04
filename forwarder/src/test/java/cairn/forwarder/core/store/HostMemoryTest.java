package cairn.forwarder.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Plugins;
import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.VirtualScheduler;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The store fits the memory that it is given, and gives back what it no longer needs. */
class HostMemoryTest {
  private static final long MIB = 1 << 20;

  private final VirtualScheduler clock = new VirtualScheduler();
  private final ContentStore store = new ContentStore(clock, new Counters(clock), false);

  @BeforeEach
  void allowFarTooMuch() {
    store.setPolicy(Plugins.LRU.create(0, new SplittableRandom(1)));
    store.setLimits(3_000_000, Long.MAX_VALUE);
  }

  private List<Data> fill(String pattern, int count, int contentBytes) {
    List<Data> packets =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new DataBuilder(Name.of(pattern.replace("#", "" + i)))
                        .content(new byte[contentBytes])
                        .build())
            .toList();
    assertThat(packets).allMatch(store::insert);
    return packets;
  }

  private boolean serves(Data data) {
    return store.find(new InterestBuilder(data.fullName()).build()) != null;
  }

  @ParameterizedTest
  @ValueSource(longs = {256, 512, 1024, 65_536})
  void theStoreAndJavaTogetherFitTheHost(long hostMib) {
    StoreMemory memory = StoreMemory.within(hostMib * MIB, hostMib * MIB / 4, Long.MAX_VALUE);
    assertThat(memory.offHeapBytes() + memory.heapBytes())
        .isBetween(hostMib * MIB / 3, (hostMib - 128) * MIB);
    assertThat(StoreMemory.within(hostMib * MIB, hostMib * MIB / 4, 40 * MIB).offHeapBytes())
        .isEqualTo(30 * MIB);
  }

  @Test
  void largePacketsAreLimitedByTheMemoryOutsideTheHeap() {
    store.fitInto(new StoreMemory(Long.MAX_VALUE, MIB));
    List<Data> packets = fill("/a/#", 500, 8000);
    assertThat(store.bytes()).isBetween(MIB - 8100, MIB);
    assertThat(List.of(store.maxBytes(), (long) store.capacity())).containsExactly(MIB, 3_000_000L);
    assertThat(packets.subList(400, 500)).allMatch(this::serves);
  }

  @ParameterizedTest
  @CsvSource({"/a/#, 1", "/a/#/b/c/d, 4"})
  void smallPacketsAreLimitedByTheHeapThatTheirNamesNeed(String pattern, int nodesEach) {
    StoreMemory memory = new StoreMemory(MIB, Long.MAX_VALUE);
    store.fitInto(memory);
    List<Data> packets = fill(pattern, 3000, 1);
    assertThat((long) store.size())
        .isBetween(memory.maxNodes() / nodesEach - 2, memory.maxNodes() / nodesEach + 1);
    assertThat(serves(packets.get(2999))).isTrue();
  }

  @Test
  void sharesDivideTheMemoryThatThereIs() {
    store.divide(
        3_000_000,
        Long.MAX_VALUE,
        Map.of(Name.of("/a"), 0.5),
        Map.of(
            Name.of("/a"),
            Plugins.LRU.create(0, new SplittableRandom(1)),
            Name.ROOT,
            Plugins.LRU.create(0, new SplittableRandom(1))));
    store.fitInto(new StoreMemory(Long.MAX_VALUE, MIB));
    fill("/a/#", 300, 8000);
    fill("/b/#", 300, 8000);
    assertThat(store.bytesOfShare(Name.of("/b"))).isBetween(MIB / 2 - 8100, MIB / 2);
  }

  @ParameterizedTest
  @CsvSource({"4000, 8000, false", "4000, 8000, true", "40000, 1, false"})
  void aStoreThatShrinksGivesMemoryBackAndCanGrowAgain(
      int count, int contentBytes, boolean byErasing) {
    List<Data> first = fill("/a/#", count, contentBytes);
    List<Data> staying = fill("/b/#", 100, contentBytes);
    long before = store.allocatedBytes();
    if (byErasing) {
      store.erase(Name.of("/a"), count);
    } else {
      store.setLimits(100, Long.MAX_VALUE);
    }
    clock.advance(Duration.ofSeconds(5));
    assertThat(store.allocatedBytes()).isLessThan(before / 2);
    assertThat(staying).allMatch(this::serves);
    store.setLimits(3_000_000, Long.MAX_VALUE);
    assertThat(first.subList(0, 2000)).allMatch(store::insert).allMatch(this::serves);
    assertThat(staying).allMatch(this::serves);
  }
}
