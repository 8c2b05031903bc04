package cairn.strategies.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class DirectoryTest {
  private static final Network LINE = TestDomain.line(10, 10, 10);
  private static final int KEYS = 40;

  private final Directory directory = new Directory(mock(Domain.class), new Quotas(LINE));

  private void send(long serial, boolean isWhole, Changes changes) {
    MessageWriter out = new MessageWriter(Rounds.Kind.PLAN);
    new Plan(serial, Plan.MIN_PERIOD, isWhole, Intake.NONE, changes).writeTo(out);
    MessageReader in = new MessageReader(out.toBytes());
    in.kind(Rounds.Kind.class);
    directory.apply(Plan.read(in, LINE));
    in.end();
  }

  private static Listing listing(Map<Long, int[]> places) {
    return Listing.of(new TreeMap<>(places));
  }

  @Test
  void mirrorsAnySeriesOfListingsSentAsChanges() {
    SplittableRandom random = new SplittableRandom(1);
    SortedMap<Long, int[]> places = new TreeMap<>();
    Listing earlier = Listing.EMPTY;
    for (int serial = 1; serial <= 200; serial++) {
      for (int edits = random.nextInt(12); edits > 0; edits--) {
        int[] some = random.ints(random.nextInt(3), 0, 6).distinct().sorted().toArray();
        places.put(random.nextLong(KEYS), some);
      }
      Listing now = Listing.of(places);
      send(serial, serial == 1, earlier.changesTo(now));
      earlier = now;

      assertThat(directory.hasMissedPlan()).isFalse();
      for (long key = 0; key < KEYS; key++) {
        assertThat(directory.placesOf(key)).isEqualTo(places.getOrDefault(key, Places.NONE));
      }
    }
  }

  @Test
  void afterAMissedPlanTakesOnlyAdditionsUntilAWholeOneComes() {
    Listing first = listing(Map.of(1L, new int[] {0}, 2L, new int[] {2}));
    Listing missed = listing(Map.of(2L, new int[] {2}));
    Listing last = listing(Map.of(2L, new int[] {4}, 3L, new int[] {0}));
    send(1, true, Listing.EMPTY.changesTo(first));

    send(3, false, missed.changesTo(last));
    assertThat(directory.hasMissedPlan()).isTrue();
    assertThat(directory.placesOf(1)).as("the name now at the changed rank").containsExactly(0);
    assertThat(directory.placesOf(3)).containsExactly(0);

    send(4, true, Listing.EMPTY.changesTo(last));
    assertThat(directory.hasMissedPlan()).isFalse();
    assertThat(directory.placesOf(1)).isEmpty();
    assertThat(directory.placesOf(2)).containsExactly(4);
  }

  @Test
  void asksForAWholePlanWhenARankIsBeyondItsList() {
    send(1, true, Listing.EMPTY.changesTo(Listing.EMPTY));
    send(2, false, listing(Map.of(1L, new int[] {0})).changesTo(Listing.EMPTY));

    assertThat(directory.hasMissedPlan()).isTrue();
  }
}
