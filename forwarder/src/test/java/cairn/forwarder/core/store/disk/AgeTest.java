package cairn.forwarder.core.store.disk;

import static cairn.forwarder.core.store.disk.StoreOnDisk.MB;
import static cairn.forwarder.core.store.disk.StoreOnDisk.data;
import static cairn.forwarder.core.store.disk.StoreOnDisk.interest;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AgeTest {
  private static final Data DATA = data("/a", 100, 60_000, 0);

  private final StoreOnDisk rig = new StoreOnDisk(MB, 1);

  @BeforeEach
  void runForAWhile() {
    rig.passMillis(100_000);
  }

  private void insert(Data data, long ageMillis) {
    assertThat(rig.store.insert(data, ageMillis * 1_000_000, 0, 0, false)).isTrue();
  }

  private long ageMillis(Data data) {
    Data hit = rig.ask(new InterestBuilder(data.fullName())).orElseThrow();
    return rig.store.ageOfHit(hit) / 1_000_000;
  }

  private void move(String where) {
    switch (where) {
      case "disk" -> rig.fill("/b/", 10, 100);
      case "restart" -> rig.restart();
      case "variant" -> insert(data("/a", 100, 60_000, 1), 0);
      case "rewritten" -> {
        rig.store.keep(DATA.name(), true);
        rig.fill("/b/", 500, 8000);
      }
      default -> {}
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"memory", "disk", "restart", "variant", "rewritten"})
  void theAgeCountsOnWhereverThePacketGoes(String where) {
    long start = rig.time.now();
    insert(DATA, 40_000);
    move(where);
    for (int lookup = 0; lookup < 2; lookup++) {
      long age = ageMillis(DATA);
      assertThat(age - (rig.time.now() - start) / 1_000_000).isBetween(40_000L, 40_025L);
    }
    InterestBuilder fresh = new InterestBuilder(DATA.fullName()).mustBeFresh(true);
    assertThat(rig.ask(fresh)).isPresent();
    rig.passMillis(20_000);
    assertThat(rig.ask(fresh)).isEmpty();
    assertThat(ageMillis(DATA)).isGreaterThanOrEqualTo(60_000);
  }

  @ParameterizedTest
  @CsvSource({
    "memory, 10000, 50000",
    "memory, 50000, 10000",
    "disk, 10000, 50000",
    "disk, 50000, 10000",
    "variant, 10000, 50000",
    "variant, 50000, 10000"
  })
  void ofTwoAgesOfOnePacketTheLesserCounts(String where, long first, long second) {
    insert(DATA, first);
    move(where);
    insert(DATA, second);
    assertThat(ageMillis(DATA)).isBetween(10_000L, 10_100L);
    rig.restart();
    assertThat(ageMillis(DATA)).isBetween(10_000L, 10_200L);
  }

  @Test
  void dataThatArrivesStaleStaysStale() {
    rig.store.insert(DATA, Long.MAX_VALUE, 0, 0, false);
    for (int run = 0; run < 2; run++) {
      assertThat(rig.ask(interest("/a").mustBeFresh(true))).isEmpty();
      assertThat(ageMillis(DATA)).isGreaterThanOrEqualTo(60_000);
      assertThat(rig.store.hasGoneStale(DATA.name())).isTrue();
      rig.restart();
    }
  }
}
