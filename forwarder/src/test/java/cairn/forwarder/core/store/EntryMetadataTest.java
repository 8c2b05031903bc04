package cairn.forwarder.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What an eviction policy is told of the entries, and of the packet that wants a place. */
class EntryMetadataTest {
  private final VirtualScheduler clock = new VirtualScheduler();
  private final ContentStore store = new ContentStore(clock, new Counters(clock), false);
  private final List<Facts> stored = new ArrayList<>();
  private final List<Facts> newcomers = new ArrayList<>();

  private record Facts(int size, double cost, long staleAt, boolean isUnsolicited) {}

  private Facts factsOf(int slot) {
    EntryMetadata facts = store.metadata();
    return new Facts(
        facts.size(slot), facts.cost(slot), facts.staleAt(slot), facts.isUnsolicited(slot));
  }

  @BeforeEach
  void watch() {
    store.setPolicy(
        new EvictionPolicy() {
          private final Deque<Integer> slots = new ArrayDeque<>();

          @Override
          public void onInsert(int slot, Name name) {
            slots.add(slot);
            stored.add(factsOf(slot));
          }

          @Override
          public void onAccess(int slot) {}

          @Override
          public void onRemove(int slot, boolean evicted) {
            slots.remove(slot);
          }

          @Override
          public int victim() {
            newcomers.add(factsOf(EvictionContext.NEWCOMER));
            return slots.element();
          }
        });
    store.setLimits(40, Long.MAX_VALUE);
  }

  private Facts insert(int number) {
    Data data =
        new DataBuilder(Name.of("/" + number))
            .content(new byte[number])
            .freshnessMillis(number)
            .build();
    store.insert(data, 0, 0, number, number % 2 == 0);
    return new Facts(data.size(), number, clock.now() + number * 1_000_000L, number % 2 == 0);
  }

  @Test
  void eachEntryHasItsOwnAlsoInASlotThatIsUsedAgain() {
    store.metadata().setWanted(true);
    List<Facts> inserted = IntStream.rangeClosed(1, 43).mapToObj(this::insert).toList();
    assertThat(store.metadata().areWanted()).isTrue();
    assertThat(stored).isEqualTo(inserted);
    assertThat(newcomers).isEqualTo(inserted.subList(40, 43));
  }

  @Test
  void costsAreNotKeptForAPolicyThatDoesNotReadThem() {
    Facts given = insert(2);
    assertThat(store.metadata().areWanted()).isFalse();
    assertThat(stored).containsExactly(new Facts(given.size(), 0, given.staleAt(), false));
  }
}
