package cairn.forwarder.core.store.disk;

import static cairn.forwarder.core.store.disk.StoreOnDisk.MB;
import static cairn.forwarder.core.store.disk.StoreOnDisk.data;
import static cairn.forwarder.core.store.disk.StoreOnDisk.interest;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TwoTiersTest {
  private StoreOnDisk rig = new StoreOnDisk(8 * MB, 1);

  private record Stored(Data data, long staleAt) {}

  /**
   * With enough packets a segment for every kind of prefix index: a list, runs and a merged one.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anyInterestIsAnsweredIfAndOnlyIfAStoredPacketSuitsIt(int seed) {
    rig = new StoreOnDisk(12 * MB, seed);
    SplittableRandom random = new SplittableRandom(seed);
    List<Stored> model = new ArrayList<>();
    for (int step = 0; step < 6000; step++) {
      int draw = random.nextInt(1000);
      Name name = anyName(random, draw < 800 ? 2 : 1);
      if (draw < 800) {
        long fresh = 10_000L * random.nextInt(3);
        Data data = data(name.toString(), 16, fresh, step);
        if (model.stream().filter(one -> one.data.name().equals(name)).count() < 20) {
          rig.store.insert(data);
          model.add(new Stored(data, fresh == 0 ? 0 : rig.time.now() + fresh * 1_000_000));
        }
      } else if (draw < 803) {
        int before = model.size();
        model.removeIf(one -> name.isPrefixOf(one.data.name()));
        assertThat(rig.store.erase(name, Integer.MAX_VALUE)).isEqualTo(before - model.size());
      } else if (draw < 804) {
        rig.restart();
      } else if (draw < 810) {
        rig.passMillis(3000);
      } else {
        boolean byDigest = !model.isEmpty() && random.nextInt(5) == 0;
        Name asked = byDigest ? model.get(random.nextInt(model.size())).data.fullName() : name;
        check(
            new InterestBuilder(asked)
                .canBePrefix(random.nextBoolean())
                .mustBeFresh(random.nextBoolean()),
            model);
      }
      assertThat(rig.store.size()).isEqualTo(model.size());
    }
    assertThat(rig.store.bytes()).isEqualTo(model.stream().mapToLong(one -> one.data.size()).sum());
  }

  private static Name anyName(SplittableRandom random, int leastSize) {
    Name name = Name.ROOT;
    for (int size = random.nextInt(leastSize, 6); size > 0; size--) {
      name = name.append("c" + random.nextInt(6));
    }
    return name;
  }

  private void check(InterestBuilder builder, List<Stored> model) {
    Interest interest = builder.nonce(1).build();
    long now = rig.time.now();
    List<Stored> suitable =
        model.stream()
            .filter(
                one -> interest.matches(one.data) && (!interest.mustBeFresh() || one.staleAt > now))
            .toList();
    Optional<Data> answer = rig.ask(builder);
    if (answer.isPresent()) {
      assertThat(suitable)
          .anyMatch(one -> Arrays.equals(one.data.toBytes(), answer.get().toBytes()));
    } else {
      // A restart may round a packet's freshness down, and a read takes time.
      assertThat(suitable)
          .allMatch(one -> interest.mustBeFresh() && one.staleAt < rig.time.now() + 30_000_000);
    }
  }

  @ParameterizedTest
  @CsvSource({
    // seconds down, reboot, seconds that the wall clock is set forward, fresh
    "10, false, 0, true",
    "70, false, 0, false",
    "70, false, -65, false",
    "10, false, -3600, true",
    "10, false, 3600, false",
    "10, true, 0, true",
    "70, true, 0, false",
    "70, true, -3600, false",
    "70, true, -75, false"
  })
  void timeWithoutARouterCountsAndNoClockMakesDataYounger(
      int down, boolean reboots, int jump, boolean isFresh) {
    rig.passMillis(100_000);
    rig.store.insert(data("/a/1", 100, 60_000, 0));
    rig.passMillis(10_000);
    rig.stop();
    rig.passMillis(down * 1000L);
    rig.wallJumpMillis = jump * 1000L;
    if (reboots) {
      rig.device.reboot();
    }
    rig.start();
    assertThat(rig.ask(interest("/a").canBePrefix(true).mustBeFresh(true)).isPresent())
        .isEqualTo(isFresh);
    assertThat(rig.store.hasGoneStale(Name.of("/a/1"))).isEqualTo(!isFresh);
    assertThat(rig.ask(interest("/a/1"))).isPresent();
    rig.passMillis(41_000);
    assertThat(rig.ask(interest("/a/1").mustBeFresh(true)))
        .as("coming into memory does not renew it")
        .isEmpty();
  }

  @Test
  void aWallClockThatJumpsUnderARunningRouterChangesNothing() {
    rig.store.insert(data("/a", 100, 60_000, 0));
    rig.fill("/b/", 10, 100);
    rig.wallJumpMillis = 86_400_000;
    assertThat(rig.ask(interest("/a").mustBeFresh(true))).isPresent();
    rig.fill("/c/", 10, 100);
    rig.wallJumpMillis = -86_400_000;
    rig.passMillis(60_000);
    assertThat(rig.ask(interest("/a").mustBeFresh(true))).isEmpty();
  }

  @Test
  void aPacketThatComesAgainIsFreshAgainAndCountsOnce() {
    Data data = data("/a", 100, 1000, 0);
    rig.store.insert(data);
    rig.passMillis(5000);
    rig.store.insert(data);
    rig.restart();
    assertThat(rig.store.size()).isOne();
    assertThat(rig.ask(interest("/a").mustBeFresh(true))).isPresent();
  }

  @Test
  void theOldestLeaveAFullDiskAndEachIsAnnouncedOnce() {
    rig = new StoreOnDisk(MB, 1);
    List<Data> packets = rig.fill("/a/", 3000, 1000);
    rig.passMillis(1000);
    int gone = packets.size() - rig.store.size();
    assertThat(rig.store.bytes()).isGreaterThan(MB * 7 / 10);
    assertThat(rig.device.mostBytes).isLessThanOrEqualTo(MB);
    assertThat(rig.evicted)
        .containsExactlyInAnyOrderElementsOf(
            packets.subList(0, gone).stream().map(Data::name).toList());
    assertThat(packets.subList(gone, packets.size())).allMatch(rig::serves);
  }

  @Test
  void whatMemoryAnswersWithOutlastsTheLog() {
    rig = new StoreOnDisk(MB, 1);
    Data hot = rig.fill("/hot/", 1, 1000).get(0);
    rig.store.setLimits(10_000, Long.MAX_VALUE);
    for (int round = 0; round < 10; round++) {
      assertThat(rig.serves(hot)).isTrue();
      rig.fill("/" + round + "/", 300, 1000);
    }
    assertThat(rig.store.size()).isEqualTo(3001);
    rig.restart();
    assertThat(rig.serves(hot)).isTrue();
    assertThat(rig.store.contains(Name.of("/0/0"))).isFalse();
  }

  @Test
  void keptPacketsOutlastTheLogUntilTheyAreReleased() {
    rig = new StoreOnDisk(MB, 1);
    List<Data> kept = rig.fill("/kept/", 400, 1000);
    assertThat(kept).allMatch(data -> rig.store.keep(data.name(), true));
    rig.fill("/a/", 3000, 1000);
    assertThat(kept).allMatch(rig::serves);
    assertThat(rig.evicted).noneMatch(Name.of("/kept")::isPrefixOf).hasSizeGreaterThan(2000);
    assertThat(rig.device.mostBytes).isLessThanOrEqualTo(MB);
    assertThat(rig.store.contains(Name.of("/a/2900"))).isTrue();

    rig.store.releaseIf(name -> !name.equals(Name.of("/kept/7")));
    rig.fill("/b/", 1500, 1000);
    assertThat(rig.store.names(Name.of("/kept"))).containsExactly(Name.of("/kept/7"));
    assertThat(rig.evicted).filteredOn(Name.of("/kept")::isPrefixOf).hasSize(399);
  }

  @Test
  void keepingEverythingNeitherOverfillsNorStopsTheDisk() {
    rig = new StoreOnDisk(MB, 1);
    int kept = 0;
    for (int i = 0; i < 2000; i++) {
      Data data = rig.fill("/" + i + "/", 1, 1000).get(0);
      kept += rig.store.keep(data.name(), true) ? 1 : 0;
    }
    assertThat(kept).isBetween(400, 700);
    assertThat(rig.device.mostBytes).isLessThanOrEqualTo(MB);
    assertThat(rig.ask(interest("/0/0"))).isPresent();
    assertThat(rig.ask(interest("/1990/0"))).isPresent();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSmallerSizeKeepsTheNewestAndALargerOneEverything(boolean byRestart) {
    List<Data> packets = rig.fill("/a/", 800, 8000);
    resize(2 * MB, byRestart);
    assertThat(rig.device.bytes()).isBetween(3 * MB / 2, 2 * MB);
    List<Data> newest = packets.subList(620, 800);
    assertThat(newest).allMatch(rig::serves);
    resize(16 * MB, byRestart);
    assertThat(rig.fill("/b/", 1200, 8000)).allMatch(rig::serves);
    assertThat(newest).allMatch(rig::serves);
  }

  private void resize(long size, boolean byRestart) {
    rig.limits = DiskLimits.of(size);
    if (byRestart) {
      rig.restart();
    } else {
      rig.disk().setLimits(rig.limits);
    }
    rig.passMillis(1000);
  }

  @Test
  void anIndexThatOutgrowsItsMemoryCostsTheOldestPackets() {
    rig.disk().setLimits(new DiskLimits(8 * MB, () -> new StoreMemory(Long.MAX_VALUE, 660_000)));
    rig.fill("/a/", 12_000, 10);
    assertThat(rig.disk().indexBytes()).isLessThan(550_000);
    assertThat(rig.store.contains(Name.of("/a/0"))).isFalse();
    assertThat(rig.ask(interest("/a/11000"))).isPresent();
  }

  @Test
  void theIndexTakesItsMemoryFromThePacketsInMemory() {
    rig.store.fitInto(new StoreMemory(Long.MAX_VALUE, 10 * MB));
    rig.fill("/a/", 5000, 10);
    rig.passMillis(1000);
    assertThat(rig.store.maxBytes())
        .isEqualTo(10 * MB - rig.disk().log().allocatedBytes())
        .isLessThan(10 * MB);
    rig.stop();
    assertThat(rig.store.maxBytes()).isEqualTo(10 * MB);
  }

  @Test
  void writesAreLargeAndAnObjectIsReadAhead() {
    rig = new StoreOnDisk(200 * MB, 1);
    rig.device.writeNanos = 0;
    List<Data> segments =
        IntStream.range(0, 1000).mapToObj(i -> data("/o/v=1/seg=" + i, 4000)).toList();
    segments.forEach(rig.store::insert);
    rig.restart();
    assertThat(rig.device.writes).isLessThan(20);
    long start = rig.time.now();
    assertThat(segments).allMatch(data -> rig.ask(new InterestBuilder(data.name())).isPresent());
    assertThat(rig.counters.get(Counter.DISK_READS)).isLessThan(40);
    assertThat(rig.time.now() - start).isLessThan(20 * rig.device.readNanos);
  }

  @ParameterizedTest
  @CsvSource({"100, 100", "101, 1"})
  void anObjectComesBackIntoMemoryOnlyIfItFits(int segments, int inMemory) {
    List<Name> names = IntStream.range(0, segments).mapToObj(i -> Name.of("/o/seg=" + i)).toList();
    names.forEach(
        name -> rig.store.insert(new DataBuilder(name).finalSegment(segments - 1).build()));
    rig.capacity = 100;
    rig.restart();
    for (Name name : names) {
      assertThat(rig.ask(new InterestBuilder(name))).isPresent();
      rig.passMillis(2);
    }
    assertThat(rig.store.sizeInMemory()).isEqualTo(inMemory);
  }

  @Test
  void aDiskThatIsBehindCostsOnlyWhatMemoryCannotHoldMeanwhile() {
    rig.store.setLimits(1000, Long.MAX_VALUE);
    rig.device.writeNanos = 1_000_000_000;
    List<Data> packets = IntStream.range(0, 900).mapToObj(i -> data("/a/" + i, 7000)).toList();
    assertThat(packets).allMatch(rig.store::insert);
    assertThat(rig.disk().count()).isLessThan(600);
    rig.device.writeNanos = 1_000_000;
    rig.restart();
    assertThat(packets).allMatch(rig::serves);

    rig.device.writeNanos = 1_000_000_000;
    rig.store.erase(Name.ROOT, 900);
    assertThat(packets).allMatch(rig.store::insert);
    assertThat(rig.counters.get(Counter.DISK_UNWRITTEN))
        .isEqualTo(900 - rig.store.size())
        .isPositive();
  }

  @Test
  void anErasureThatTheDiskCannotRecordIsNotAcknowledged() {
    rig.fill("/a/", 10, 100);
    rig.passMillis(1000);
    rig.device.failsWrites = true;
    rig.device.failsDeletions = true;
    assertThat(rig.erase("/a/1")).isFalse();
    assertThat(rig.erase("/a/1")).isFalse();
    rig.device.failsWrites = false;
    rig.device.failsDeletions = false;
    assertThat(rig.erase("/a/1")).isTrue();
    rig.kill();
    rig.start();
    assertThat(rig.store.contains(Name.of("/a/1"))).isFalse();
  }

  @Test
  void aFolderThatCannotBeReadLeavesMemoryAtWork() {
    rig.stop();
    rig.device.failsReads = true;
    rig.start();
    assertThat(rig.disk().state()).isEqualTo(DiskTier.State.FAILED);
    assertThat(rig.fill("/a/", 4, 100)).allMatch(rig::serves);
    assertThat(rig.erase("/a")).isFalse();
    rig.stop();
  }

  @Test
  void aRecordInsideAPacketIsNeverTakenForOne() {
    Data forged = data("/bank/balance", 10);
    ByteBuffer record = ByteBuffer.allocate(RecordFormat.HEADER_BYTES + forged.size());
    RecordFormat.write(
        record,
        0,
        new Row(forged.name(), 1, 0, forged.size(), RecordFormat.checksum(forged), 0, 0),
        forged);
    rig.store.insert(new DataBuilder(Name.of("/eve")).content(record.array()).build());
    Data next = rig.fill("/a/", 1, 100).get(0);
    rig.passMillis(1000);
    rig.kill();
    byte[] file = rig.device.files.get(SegmentFiles.packetsFile(1));
    file[SegmentHeader.decode(file, 1).size()] ^= 1;
    rig.start();
    assertThat(rig.store.names(Name.ROOT)).containsExactly(next.name());
    assertThat(rig.counters.get(Counter.DISK_DAMAGED)).isOne();
  }

  @Test
  void whatHasNotPassedTodaysPolicyIsDroppedAtAStart() {
    rig.fill("/open/", 10, 100);
    rig.fill("/video/old/", 10, 100);
    rig.trust = videoNeeds(1);
    rig.restart();
    assertThat(rig.store.holdsUnder(Name.of("/video"))).isFalse();
    rig.stamp = 1;
    rig.fill("/video/new/", 10, 100);
    rig.restart();
    assertThat(rig.store.size()).isEqualTo(20);
    rig.trust = videoNeeds(2);
    rig.restart();
    assertThat(rig.store.size()).isEqualTo(10);
    rig.trust = Trust.EVERYTHING;
    rig.restart();
    assertThat(rig.store.size()).isEqualTo(10);
  }

  private static Trust videoNeeds(long needed) {
    return (name, stamp, storedAfter) -> stamp == needed || !Name.of("/video").isPrefixOf(name);
  }

  @Test
  void whatIsNoLongerTrustedIsNotServedWhileItIsBeingErased() {
    rig.capacity = 3000;
    rig.restart();
    rig.stamp = 2;
    List<Data> trusted = rig.fill("/video/b/", 100, 10);
    rig.stamp = 1;
    List<Data> untrusted = rig.fill("/video/a/", 5000, 10);
    rig.store.setTrust(videoNeeds(2));
    assertThat(rig.store.sizeInMemory()).isGreaterThan(2000);
    assertThat(untrusted)
        .allMatch(data -> rig.store.find(new InterestBuilder(data.name()).build()) == null);
    assertThat(untrusted).noneMatch(rig::serves);
    rig.passMillis(100);
    assertThat(rig.evicted).doesNotHaveDuplicates().hasSize(5000);
    rig.restart();
    assertThat(rig.store.size()).isEqualTo(100);
    assertThat(trusted).allMatch(rig::serves);
  }

  @Test
  void whatArrivesWhileTheDiskLoadsIsWrittenAfterwards() {
    rig.stop();
    rig.launch();
    Data early = data("/early", 100);
    rig.store.insert(early);
    rig.restart();
    assertThat(rig.serves(early)).isTrue();
  }

  @Test
  void aListingHasBothTiersAndEachNameOnce() {
    rig.fill("/a/", 2000, 100);
    rig.fill("/b/", 2, 100);
    rig.store.keep(Name.of("/a/5"), true);
    List<ContentStore.StoredEntry> listed =
        rig.<Stream<ContentStore.StoredEntry>>await(
                done -> rig.store.browseAll(Name.of("/a"), 5000, done))
            .toList();
    assertThat(listed).map(ContentStore.StoredEntry::name).hasSize(2000).doesNotHaveDuplicates();
    assertThat(listed)
        .filteredOn(ContentStore.StoredEntry::kept)
        .map(ContentStore.StoredEntry::name)
        .containsExactly(Name.of("/a/5"));
  }

  @Test
  void aLargeTierReadsTheNamesThatItAnnouncesAndLists() {
    rig = new StoreOnDisk(300 * MB, 1);
    rig.device.writeNanos = 0;
    for (int i = 0; i < LogIndex.MAX_NAMES_HELD + 1000; i++) {
      rig.store.insert(new DataBuilder(Name.of("/" + i / 100 + "/" + i % 100)).build());
      rig.passMillis(i % 1000 == 0 ? 1 : 0);
    }
    rig.restart();
    assertThat(rig.store.names(Name.ROOT)).isEmpty();
    assertThat(rig.disk().indexBytes() / rig.store.size()).isLessThanOrEqualTo(40);
    assertThat(
            rig.<Stream<ContentStore.StoredEntry>>await(
                done -> rig.store.browseAll(Name.of("/7"), 5000, done)))
        .hasSize(100);
    assertThat(rig.erase("/7")).isTrue();
    assertThat(rig.evicted).hasSize(100).allMatch(Name.of("/7")::isPrefixOf);
  }

  @Test
  @Tag("slow")
  void anIndexThatShrinksGivesMemoryBackAndStillFindsTheRest() {
    rig = new StoreOnDisk(300 * MB, 1);
    rig.device.writeNanos = 0;
    for (int i = 0; i < 900_000; i++) {
      rig.store.insert(new DataBuilder(Name.of("/" + i + "/x")).build());
      rig.passMillis(i % 1000 == 0 ? 1 : 0);
    }
    long before = rig.disk().log().allocatedBytes();
    rig.disk().setLimits(DiskLimits.of(16 * MB));
    rig.passMillis(10_000);
    assertThat(rig.disk().log().allocatedBytes()).isLessThan(before / 2);
    assertThat(IntStream.range(880_000, 900_000))
        .allMatch(
            i ->
                rig.ask(interest("/" + i).canBePrefix(i % 100 == 0)).isPresent() == (i % 100 == 0)
                    && rig.store.contains(Name.of("/" + i + "/x")));
  }
}
