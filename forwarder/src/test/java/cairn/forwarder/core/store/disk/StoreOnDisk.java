package cairn.forwarder.core.store.disk;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.VirtualScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A store with a small memory, through its restarts on one device. */
final class StoreOnDisk {
  static final long MB = 1_000_000;

  final VirtualScheduler time = new VirtualScheduler();
  final FaultyDevice device;
  final List<Name> evicted = new ArrayList<>();
  DiskLimits limits;
  int capacity = 4;
  Trust trust = Trust.EVERYTHING;

  /** What {@link #fill} stores packets with. */
  long stamp;

  /** How far the wall clock has been set forward. */
  long wallJumpMillis;

  ContentStore store;
  Counters counters;

  private final Scheduler clock =
      new Scheduler() {
        @Override
        public long now() {
          return time.now();
        }

        @Override
        public long wallMillis() {
          return time.wallMillis() + wallJumpMillis;
        }

        @Override
        public Scheduled schedule(long delayNanos, Runnable task) {
          return time.schedule(delayNanos, task);
        }

        @Override
        public void execute(Runnable task) {
          time.execute(task);
        }

        @Override
        public void offload(Runnable work) {
          time.offload(work);
        }
      };

  StoreOnDisk(long size, long seed) {
    device = new FaultyDevice(time, seed);
    limits = DiskLimits.of(size);
    start();
  }

  static Data data(String name, int contentBytes) {
    return data(name, contentBytes, 0, 0);
  }

  /** Each version has other bytes. */
  static Data data(String name, int contentBytes, long freshMillis, int version) {
    byte[] content = new byte[contentBytes];
    new SplittableRandom(31L * name.hashCode() + version).nextBytes(content);
    return new DataBuilder(Name.of(name)).content(content).freshnessMillis(freshMillis).build();
  }

  static InterestBuilder interest(String name) {
    return new InterestBuilder(Name.of(name));
  }

  /** Starts it, and does not wait for the disk. */
  void launch() {
    counters = new Counters(clock);
    store = new ContentStore(clock, counters, false);
    store.divide(capacity, Long.MAX_VALUE, Map.of(), Map.of(Name.ROOT, new OldestFirst()));
    store.setListener(name -> evicted.add(name.get()));
    store.setTrust(trust);
    store.openDisk(device, limits);
  }

  void start() {
    launch();
    await(done -> store.whenLoaded(() -> done.accept(true)));
  }

  void stop() {
    await(done -> store.closeDisk(() -> done.accept(true)));
  }

  void kill() {
    store.abandonDisk();
  }

  void restart() {
    stop();
    start();
  }

  DiskTier disk() {
    return store.disk().orElseThrow();
  }

  void passMillis(long millis) {
    time.advance(Duration.ofMillis(millis));
  }

  /** Stores numbered packets, one a millisecond. */
  List<Data> fill(String prefix, int count, int contentBytes) {
    List<Data> packets =
        IntStream.range(0, count).mapToObj(i -> data(prefix + i, contentBytes)).toList();
    for (Data data : packets) {
      store.insert(data, 0, stamp, 0, false);
      passMillis(1);
    }
    return packets;
  }

  Optional<Data> ask(InterestBuilder builder) {
    Interest interest = builder.nonce(1).build();
    Data data = store.find(interest);
    if (data != null || !store.mayFindOnDisk(interest)) {
      return Optional.ofNullable(data);
    }
    return await(
        done ->
            store.findOnDisk(
                interest,
                DiskTier.DEFAULT_TIMEOUT_NANOS,
                found -> done.accept(Optional.ofNullable(found))));
  }

  /** Whether it answers the packet's full name, which only those very bytes may. */
  boolean serves(Data data) {
    Optional<Data> answer = ask(new InterestBuilder(data.fullName()));
    answer.ifPresent(found -> assertThat(Arrays.equals(found.toBytes(), data.toBytes())).isTrue());
    return answer.isPresent();
  }

  /** Erases all under the prefix, and returns whether that was acknowledged. */
  boolean erase(String prefix) {
    store.erase(Name.of(prefix), Integer.MAX_VALUE);
    return this.<Boolean>await(store::forceErasures);
  }

  <T> T await(Consumer<Consumer<T>> start) {
    List<T> result = new ArrayList<>();
    start.accept(result::add);
    while (result.isEmpty()) {
      assertThat(time.step()).as("something is still to happen").isTrue();
    }
    return result.get(0);
  }

  private static final class OldestFirst implements EvictionPolicy {
    private final Set<Integer> slots = new LinkedHashSet<>();

    @Override
    public void onInsert(int slot, Name name) {
      slots.add(slot);
    }

    @Override
    public void onAccess(int slot) {}

    @Override
    public void onRemove(int slot, boolean evicted) {
      slots.remove(slot);
    }

    @Override
    public int victim() {
      return slots.iterator().next();
    }
  }
}
