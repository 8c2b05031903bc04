package cairn.forwarder.core.table;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExpiryHeapTest {
  private static final Interest INTEREST = new InterestBuilder(Name.of("/a")).build();

  @Test
  void theEarliestIsOnTopWhateverComesMovesAndLeaves() {
    Random random = new Random(1);
    ExpiryHeap heap = new ExpiryHeap();
    List<PitEntry> model = new ArrayList<>();
    for (int step = 0; step < 3000; step++) {
      int action = model.size() < 2 ? 0 : random.nextInt(step < 1000 ? 4 : 5);
      if (action < 2) {
        PitEntry entry = new PitEntry(INTEREST, Kind.FIB, step);
        entry.expiresAt = random.nextInt(500);
        model.add(entry);
        heap.add(entry);
      } else if (action == 2) {
        PitEntry entry = model.get(random.nextInt(model.size()));
        entry.expiresAt = random.nextInt(500);
        heap.reorder(entry);
      } else {
        heap.remove(model.remove(random.nextInt(model.size())));
      }
      assertThat(heap.first().expiresAt)
          .isEqualTo(model.stream().mapToLong(entry -> entry.expiresAt).min().orElseThrow());
    }
    assertThat(heap.copy()).containsExactlyInAnyOrderElementsOf(model);
  }
}
