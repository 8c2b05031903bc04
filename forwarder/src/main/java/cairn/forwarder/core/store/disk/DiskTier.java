package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The store's packets on a device. The router's thread calls it, and never waits. Until its index
 * is loaded it holds nothing and takes nothing. Stale times are by the router's clock, and 0 for
 * what was never fresh.
 */
public final class DiskTier {
  /** The most Interests that wait for the device. */
  static final int MAX_WAITING = 8192;

  /** As long as an Interest that has somewhere else to go should wait for the device. */
  public static final long USUAL_PATIENCE_NANOS = RecordReader.STALL_NANOS;

  private static final Logger LOG = LoggerFactory.getLogger(DiskTier.class);
  private static final int MAX_NOTES_LOGGED = 20;

  /** What the tier is doing. */
  public enum State {
    LOADING,
    READY,
    /** Its last write failed. It serves what it has, and will try again. */
    FAILING,
    /** Its folder could not be read, so it stays empty. */
    FAILED
  }

  /** Is called from the router's queue, never from within a method of the tier. */
  public interface Listener {
    /**
     * A packet of this name has left the disk, other than by {@link #drop} or {@link #eraseCopy}.
     */
    void onLoss(Name name, boolean wasKept);

    /** The tier may now take what it refused. */
    void onProgress();
  }

  /** The answer to an Interest. */
  public record Hit(Data data, long staleAt) {}

  /** A packet, as a listing shows it. */
  public record Listed(Name name, int size, boolean fresh, boolean kept) {}

  private final DiskQueue queue;
  private final Listener listener;
  private final List<Runnable> afterLoad = new ArrayList<>();

  /** Interests that wait for a small store to load. */
  private final List<Runnable> parked = new ArrayList<>();

  private DiskLimits limits;
  private ToLongFunction<Name> trust;
  private @Nullable OpenLog log;
  private boolean isLoading = true;
  private boolean isParking = true;

  /**
   * Takes the device over, and begins to load.
   *
   * @param trust names the policy that Data must have passed, or is 0; any thread may call it
   */
  public DiskTier(
      Scheduler scheduler,
      Counters counters,
      Device device,
      DiskLimits limits,
      ToLongFunction<Name> trust,
      Listener listener) {
    this.queue = new DiskQueue(scheduler, counters, device);
    this.limits = limits;
    this.trust = trust;
    this.listener = listener;
    long startedAt = scheduler.now();
    long bootWallMillis = scheduler.wallMillis() - device.uptimeMillis();
    AtomicReference<Recovery.Result> found = new AtomicReference<>();
    scheduler.schedule(2 * USUAL_PATIENCE_NANOS, this::unpark);
    queue.write(
        "read the store",
        () -> {
          Recovery recovery =
              new Recovery(
                  device, queue.files, limits, row -> isTrusted(row, trust), bootWallMillis);
          if (!recovery.isQuick()) {
            scheduler.execute(this::unpark);
          }
          found.set(recovery.run());
        },
        isDone -> onLoaded(found.get(), startedAt));
  }

  static boolean isTrusted(Row row, ToLongFunction<Name> trust) {
    long needed = trust.applyAsLong(row.name());
    return needed == 0 || needed == row.trust();
  }

  private void onLoaded(Recovery.@Nullable Result found, long startedAt) {
    isLoading = false;
    if (found != null) {
      List<String> notes = found.notes();
      notes.stream()
          .limit(MAX_NOTES_LOGGED)
          .forEach(note -> LOG.warn("{}: {}", name(), Words.printable(note)));
      if (notes.size() > MAX_NOTES_LOGGED) {
        LOG.warn("{}: and {} more such findings", name(), notes.size() - MAX_NOTES_LOGGED);
      }
      queue.counters.add(Counter.DISK_DAMAGED, found.damaged());
      log = new OpenLog(this, queue, found, listener);
      log.fitLimits();
      LOG.info(
          "the disk store in {} is ready with {}, after {} ms",
          name(),
          Words.count(count(), "packet"),
          (queue.scheduler.now() - startedAt) / 1_000_000);
    }
    afterLoad.forEach(Runnable::run);
    afterLoad.clear();
    listener.onProgress();
    unpark();
  }

  private void unpark() {
    isParking = false;
    parked.forEach(Runnable::run);
    parked.clear();
  }

  /** Runs the task once the index is loaded or has failed to, which may be now. */
  public void whenLoaded(Runnable task) {
    if (isLoading) {
      afterLoad.add(task);
    } else {
      task.run();
    }
  }

  /**
   * Whether {@link #find} could find anything. It is quick for Interests that name their packet.
   */
  public boolean mayAnswer(Interest interest) {
    return log == null
        ? isParking
        : interest.canBePrefix() || !log.index.named(interest.name().withoutDigest()).isEmpty();
  }

  /** Gives {@code then} the answer or null, at once or within that time. */
  public void find(Interest interest, long patienceNanos, Consumer<@Nullable Hit> then) {
    if (log != null) {
      new Lookup(log, interest, patienceNanos, then).proceed();
    } else if (isParking && parked.size() < MAX_WAITING && patienceNanos >= USUAL_PATIENCE_NANOS) {
      parked.add(() -> find(interest, patienceNanos, then));
    } else {
      then.accept(null);
    }
  }

  /** Whether {@link #put} is likely to succeed. */
  public boolean isTaking() {
    return log != null && log.isTaking();
  }

  /** Stores the packet, unless it is there; false if that cannot be done now. */
  public boolean put(Data data, long staleAt) {
    return log != null && log.put(data, toUptime(staleAt), trust.applyAsLong(data.name()));
  }

  /** Whether it has this very packet. */
  public boolean holds(Data data) {
    return log != null && log.holds(data, Records.checksum(data), 0);
  }

  /**
   * The later of this stale time and that of the tier's copy of this very packet, if it has one.
   */
  public long latestStaleTime(Data data, long staleAt) {
    LogEntry copy =
        log == null
            ? null
            : LogIndex.copyAmong(log.index.named(data.name()), data.size(), Records.checksum(data));
    return log == null || copy == null ? staleAt : Math.max(staleAt, log.staleAtNanos(copy));
  }

  private long toUptime(long staleAt) {
    return staleAt == 0 ? 0 : queue.toUptime(staleAt);
  }

  /** Whether it has a packet of the name with this {@link Name#hash}. */
  public boolean contains(long nameHash) {
    return log != null && !log.index.named(nameHash).isEmpty();
  }

  /** Whether its newest packet of this name has outlived a FreshnessPeriod. */
  public boolean hasGoneStale(Name name) {
    LogEntry newest = log == null ? null : Iterables.getFirst(log.index.named(name), null);
    return newest != null && newest.staleAt() != 0 && newest.staleAt() <= queue.uptime();
  }

  public boolean holdsUnder(Name prefix) {
    return !under(prefix, 1).isEmpty();
  }

  private List<LogEntry> under(Name prefix, int limit) {
    List<LogEntry> found = new ArrayList<>();
    if (log != null && limit > 0) {
      log.index.visit(prefix, LogSegment.DEAD, entry -> found.add(entry) && found.size() < limit);
    }
    return found;
  }

  /** Removes up to {@code limit} packets under the prefix, and returns how many. */
  public int erase(Name prefix, int limit) {
    List<LogEntry> found = under(prefix, limit);
    if (log != null) {
      found.forEach(log.index::lose);
      log.onChange();
    }
    return found.size();
  }

  /** Removes this very packet. */
  public void eraseCopy(Data data) {
    LogEntry copy =
        log == null
            ? null
            : LogIndex.copyAmong(log.index.named(data.name()), data.size(), Records.checksum(data));
    if (log != null && copy != null) {
      log.index.kill(copy);
      log.kept.onLoss(data.name());
      log.onChange();
    }
  }

  /** Removes the packets of this name; false if there are none. */
  public boolean drop(Name name) {
    List<LogEntry> variants = log == null ? List.of() : log.index.named(name);
    if (log != null && !variants.isEmpty()) {
      log.kept.release(name);
      variants.forEach(log.index::kill);
      log.onChange();
    }
    return !variants.isEmpty();
  }

  /** Tells {@code then} whether all that has been removed so far will stay so after any crash. */
  public void forceErasures(Consumer<Boolean> then) {
    if (log == null) {
      then.accept(false);
    } else {
      log.forceDead(then);
    }
  }

  /** Shields a name from eviction; false if it is not here, or too much is kept. */
  public boolean keep(Name name) {
    return log != null && log.kept.keep(name, limits);
  }

  public void release(Name name) {
    if (log != null) {
      log.kept.release(name);
    }
  }

  /** Releases, in slices, those chosen of the names that are kept now and not kept anew. */
  public void releaseIf(Predicate<Name> chosen) {
    if (log != null) {
      log.kept.releaseIf(chosen);
    }
  }

  public List<Name> keptNames() {
    return log == null ? List.of() : List.copyOf(log.kept.names());
  }

  public boolean isKept(Name name) {
    return log != null && log.kept.contains(name);
  }

  /** The names known without reading: all in a small tier, else the kept and the newest. */
  public Stream<Name> knownNames() {
    return log == null
        ? Stream.of()
        : Stream.concat(
            log.kept.names().stream().filter(name -> contains(name.hash())), log.index.heldNames());
  }

  /** Gives {@code then} up to {@code limit} packets under the prefix, in no order. */
  public void list(Name prefix, int limit, Consumer<List<Listed>> then) {
    Map<LogSegment, BitSet> wanted = new LinkedHashMap<>();
    for (LogEntry entry : under(prefix, limit)) {
      wanted.computeIfAbsent(entry.segment(), segment -> new BitSet()).set(entry.ordinal());
    }
    List<Listed> listed = new ArrayList<>();
    wanted.forEach(
        (segment, ordinals) ->
            queue.readRows(
                segment,
                ordinals,
                rows ->
                    rows.stream()
                        .filter(row -> !segment.dead.get(row.ordinal()))
                        .forEach(row -> listed.add(describe(segment, row)))));
    if (wanted.isEmpty()) {
      then.accept(listed);
    } else {
      queue.inOrder(() -> listed, then);
    }
  }

  private Listed describe(LogSegment segment, Row row) {
    return new Listed(
        row.name(),
        row.size(),
        segment.staleAt(row.ordinal()) > queue.uptime(),
        segment.kept.get(row.ordinal()));
  }

  /** The oldest packets leave if it has shrunk. */
  public void setLimits(DiskLimits value) {
    limits = value;
    if (log != null) {
      log.fitLimits();
    }
  }

  /** What has not passed the new policy is no longer served; it is for the caller to erase it. */
  public void setTrust(ToLongFunction<Name> value) {
    trust = value;
  }

  ToLongFunction<Name> trust() {
    return trust;
  }

  /** Writes all that it has taken, gives up the device, and then runs the task. */
  public void close(Runnable then) {
    whenLoaded(
        () -> {
          OpenLog closing = log;
          log = null;
          Runnable last =
              () -> {
                queue.close();
                then.run();
              };
          if (closing == null) {
            last.run();
          } else {
            closing.finish(last);
          }
        });
  }

  /** Gives up the device without another write. */
  public void abandon() {
    queue.close();
    log = null;
    onLoaded(null, 0);
  }

  public String name() {
    return queue.device.name();
  }

  public State state() {
    if (log == null) {
      return isLoading ? State.LOADING : State.FAILED;
    }
    return log.writer.isPaused() ? State.FAILING : State.READY;
  }

  public DiskLimits limits() {
    return limits;
  }

  public int count() {
    return log == null ? 0 : log.index.count();
  }

  /** The packets' lengths added up. */
  public long bytes() {
    return log == null ? 0 : log.index.bytes();
  }

  public long fileBytes() {
    return log == null ? 0 : log.index.fileBytes();
  }

  public long indexBytes() {
    return log == null ? 0 : log.index.memoryBytes();
  }
}
