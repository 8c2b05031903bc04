package cairn.forwarder.core.store.disk;

import static cairn.forwarder.core.store.disk.StoreOnDisk.MB;
import static cairn.forwarder.core.store.disk.StoreOnDisk.data;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded histories that end at any change of the device, in a crash and perhaps in damage. */
class CrashTest {
  private static final int SEEDS = 40;
  private static final long FLUSHED_NANOS = RecordWriter.FLUSH_NANOS + 100_000_000;

  private enum Ending {
    KILL,
    KILL_AND_A_DAMAGED_BLOCK,
    POWER_CUT,
    KILL_OF_A_FAILING_DISK
  }

  /** What one history stored, and what it was promised. */
  private static final class History {
    final Map<Data, Long> storedAt = new LinkedHashMap<>();
    final Set<Data> erased = new HashSet<>();
    final SplittableRandom random;
    final StoreOnDisk rig;

    History(int seed) {
      random = new SplittableRandom(seed);
      rig = new StoreOnDisk(MB, seed);
    }

    void runUntilDeath(boolean hasFaults) {
      rig.device.changesToLive = 1 + random.nextInt(random.nextBoolean() ? 30 : 200);
      while (!rig.device.hasDied) {
        int draw = random.nextInt(100);
        if (draw < 3) {
          erase(
              Name.of(
                  "/" + random.nextInt(8) + (random.nextBoolean() ? "" : "/" + random.nextInt(4))));
        } else if (draw < 5) {
          rig.store.drop(Name.of(anyName()));
        } else if (draw < 9 && hasFaults) {
          rig.device.failsWrites = random.nextInt(4) == 0;
          rig.device.failsDeletions = random.nextInt(4) == 0;
          rig.device.room = random.nextInt(3) == 0 ? rig.device.bytes() : Long.MAX_VALUE;
        } else {
          Data data = data(anyName(), random.nextInt(16, 8000), 0, storedAt.size());
          rig.store.insert(data);
          storedAt.put(data, rig.time.now());
        }
        rig.passMillis(random.nextInt(40) == 0 ? 700 : 1);
      }
    }

    private String anyName() {
      return "/" + random.nextInt(8) + "/" + random.nextInt(4) + "/seg=" + random.nextInt(30);
    }

    private void erase(Name prefix) {
      List<Data> under =
          storedAt.keySet().stream().filter(data -> prefix.isPrefixOf(data.name())).toList();
      rig.store.erase(prefix, Integer.MAX_VALUE);
      rig.store.forceErasures(isAcknowledged -> erased.addAll(isAcknowledged ? under : List.of()));
    }

    /** What the disk has had for long enough to have written it. */
    List<Data> flushed() {
      return storedAt.keySet().stream()
          .filter(
              data ->
                  rig.device.diedAt - storedAt.get(data) > FLUSHED_NANOS
                      && rig.disk().log().holds(data))
          .toList();
    }

    /**
     * Flips a bit or spoils a block, and returns those of the packets whose records that touched.
     */
    List<Data> damage(List<Data> packets) {
      List<byte[]> files =
          rig.device.files.values().stream().filter(file -> file.length > 0).toList();
      if (files.isEmpty()) {
        return List.of();
      }
      byte[] file = files.get(random.nextInt(files.size()));
      byte[] before = file.clone();
      int from =
          random.nextInt(4) == 0
              ? random.nextInt(Math.min(100, file.length))
              : random.nextInt(file.length);
      int to = Math.min(file.length, from + (random.nextBoolean() ? 1 : 4096));
      for (int i = from; i < to; i++) {
        file[i] ^= (byte) (1 << random.nextInt(8));
      }
      String text = new String(before, ISO_8859_1);
      return packets.stream()
          .filter(
              data -> {
                int at = text.indexOf(new String(data.toBytes(), ISO_8859_1));
                return at >= 0 && at - RecordFormat.HEADER_BYTES < to && at + data.size() > from;
              })
          .toList();
    }
  }

  @ParameterizedTest
  @EnumSource
  void onlyTheDamagedAndTheUnflushedAreLostAndNothingErasedComesBack(Ending ending) {
    int served = 0;
    int erased = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      History history = new History(31 * seed + ending.name().hashCode());
      StoreOnDisk rig = history.rig;
      // The second life starts from what the first left.
      for (int life = 0; life < 2; life++) {
        history.runUntilDeath(ending == Ending.KILL_OF_A_FAILING_DISK);
        List<Data> owed =
            new ArrayList<>(
                ending == Ending.POWER_CUT || ending == Ending.KILL_OF_A_FAILING_DISK
                    ? List.of()
                    : history.flushed());
        rig.kill();
        if (ending == Ending.POWER_CUT) {
          rig.device.cutPower();
        } else if (ending == Ending.KILL_AND_A_DAMAGED_BLOCK && life == 1) {
          owed.removeAll(history.damage(owed));
        }
        rig.start();
        Set<Data> found = history.storedAt.keySet().stream().filter(rig::serves).collect(toSet());
        assertThat(namesOf(Sets.intersection(found, history.erased)))
            .as("back, with seed %d", seed)
            .isEmpty();
        assertThat(namesOf(Sets.difference(Set.copyOf(owed), found)))
            .as("lost, with seed %d", seed)
            .isEmpty();
        served += found.size();
        erased += history.erased.size();
      }
    }
    assertThat(List.of(served, erased))
        .as("the histories had something to lose")
        .allMatch(count -> count > 10 * SEEDS);
  }

  private static List<Name> namesOf(Set<Data> packets) {
    return packets.stream().map(Data::name).toList();
  }
}
