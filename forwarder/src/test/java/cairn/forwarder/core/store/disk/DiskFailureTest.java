package cairn.forwarder.core.store.disk;

import static cairn.forwarder.core.store.disk.StoreOnDisk.MB;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file system that is full, and errors that pass. */
class DiskFailureTest {
  private StoreOnDisk rig = new StoreOnDisk(8 * MB, 1);

  private enum Fault {
    NO_DESCRIPTORS,
    IO_ERRORS
  }

  private void set(Fault fault, boolean isOn) {
    rig.device.isOutOfDescriptors = isOn && fault == Fault.NO_DESCRIPTORS;
    rig.device.failsReads = isOn && fault == Fault.IO_ERRORS;
    rig.device.failsWrites = rig.device.failsReads;
  }

  private void recoverFrom(Fault fault) {
    rig.passMillis(60_000);
    set(fault, false);
    rig.passMillis(60_000);
  }

  @Test
  void aSmallFileSystemHoldsTheNewestPacketsWithoutOneFailedWrite() {
    rig.device.room = 2 * MB;
    rig.limits = DiskLimits.of(DiskLimits.MAX_SIZE);
    rig.restart();
    List<Data> packets = rig.fill("/a/", 1500, 4000);
    assertThat(rig.counters.get(Counter.DISK_ERRORS)).isZero();
    rig.restart();
    assertThat(packets.subList(1200, 1500)).allMatch(rig::serves);
    assertThat(rig.device.mostBytes).isLessThan(2 * MB);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whenSpaceRunsOutTheOldestPacketsMakeRoomUntilThereIsMore(boolean byQuota) {
    List<Data> old = rig.fill("/a/", 500, 4000);
    rig.passMillis(1000);
    rig.device.room = byQuota ? 100 * MB : rig.device.bytes();
    rig.device.quota = rig.device.bytes();
    rig.fill("/b/", 50, 4000);
    rig.passMillis(10_000);
    assertThat(old.subList(200, 500)).allMatch(rig::serves);
    long errors = rig.counters.get(Counter.DISK_ERRORS);
    assertThat(rig.fill("/c/", 1000, 4000).subList(700, 1000)).allMatch(rig::serves);
    assertThat(rig.counters.get(Counter.DISK_ERRORS)).isEqualTo(errors);

    rig.device.room = Long.MAX_VALUE;
    rig.device.quota = Long.MAX_VALUE;
    rig.passMillis(600_000);
    assertThat(rig.fill("/d/", 1000, 4000)).allMatch(rig::serves);
  }

  @ParameterizedTest
  @EnumSource
  void anErasureDuringAFaultTakesNothingElseAndIsRecordedLater(Fault fault) {
    List<Data> packets = rig.fill("/a/", 100, 4000);
    rig.passMillis(1000);
    set(fault, true);
    assertThat(rig.erase("/a/0")).isFalse();
    assertThat(rig.serves(packets.get(1))).isFalse();
    recoverFrom(fault);
    rig.kill();
    rig.start();
    assertThat(packets.stream().filter(rig::serves)).isEqualTo(packets.subList(1, 100));
  }

  @ParameterizedTest
  @EnumSource
  void whatWasTakenJustBeforeAFaultIsWrittenAfterIt(Fault fault) {
    set(fault, true);
    List<Data> packets = rig.fill("/a/", 20, 4000);
    rig.passMillis(1000);
    assertThat(rig.disk().state()).isEqualTo(DiskTier.State.FAILING);
    recoverFrom(fault);
    assertThat(rig.disk().state()).isEqualTo(DiskTier.State.READY);
    rig.kill();
    rig.start();
    assertThat(packets).allMatch(rig::serves);
    assertThat(rig.evicted).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aStartDuringAFaultLoadsEverythingAfterIt(Fault fault) {
    List<Data> packets = rig.fill("/a/", 100, 4000);
    rig.stop();
    rig.device.listsDespiteFaults = true;
    set(fault, true);
    rig.start();
    assertThat(rig.disk().state()).isEqualTo(DiskTier.State.FAILED);
    recoverFrom(fault);
    assertThat(packets).allMatch(rig::serves);
    assertThat(rig.counters.get(Counter.DISK_DAMAGED)).isZero();
  }

  @Test
  void aSectorThatStaysBadCostsOnlyItsOwnPackets() {
    List<Data> packets = rig.fill("/a/", 20, 4000);
    rig.passMillis(1000);
    rig.kill();
    rig.device.badByte = 40_000;
    rig.start();
    rig.passMillis(20_000);
    assertThat(packets.stream().filter(rig::serves)).hasSizeBetween(17, 19);
  }

  @ParameterizedTest
  @EnumSource
  void pinnedPacketsSurviveAFaultWhileTheyAreBeingMoved(Fault fault) {
    rig = new StoreOnDisk(2 * MB, 1);
    List<Data> pinned = rig.fill("/pinned/", 10, 4000);
    pinned.forEach(data -> rig.store.keep(data.name(), true));
    rig.fill("/a/", 400, 4000);
    rig.passMillis(1000);
    set(fault, true);
    rig.disk().setLimits(DiskLimits.of(MB));
    recoverFrom(fault);
    assertThat(rig.store.contains(Name.of("/a/0"))).isFalse();
    assertThat(pinned).allMatch(rig::serves);
  }
}
