package cairn.forwarder.core.store.disk;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The store's packets on a device. This class loads and closes the {@link PacketLog}, which does
 * the rest. Only the router's thread calls it. Until loading ends, the log is empty and takes
 * nothing.
 */
public final class DiskTier {
  /** The most Interests that wait for the device. */
  static final int MAX_WAITING = 8192;

  /** How long an Interest that could be forwarded instead should wait for the device. */
  public static final long DEFAULT_TIMEOUT_NANOS = RecordReader.STALL_NANOS;

  private static final Logger LOG = LoggerFactory.getLogger(DiskTier.class);
  private static final int MAX_NOTES_LOGGED = 20;
  private static final int MAX_BACKOFF = 30;

  /** A read error counts as damage only after it has made this many attempts to load fail. */
  private static final int STRICT_ATTEMPTS = 3;

  /** What the tier is doing. */
  public enum State {
    LOADING,
    READY,
    /** Its last write failed. It serves what it has, and will try again. */
    FAILING,
    /** Its folder could not be read. It is empty, and will try again. */
    FAILED
  }

  /**
   * Is told of changes in a task of its own on the router's thread, never in the midst of a call.
   */
  public interface Listener {
    /**
     * A packet of this name has left the disk. This is not called for {@link PacketLog#drop} or
     * {@link PacketLog#eraseCopy}.
     */
    void onLoss(Name name, boolean wasPinned);

    /** The tier may now take what it refused. */
    void onProgress();
  }

  /**
   * The answer to an Interest. {@code isNewest} says that the disk has no newer packet of that
   * name.
   */
  public record Hit(Data data, long staleAt, long stamp, boolean isNewest) {}

  private final DiskQueue queue;
  private final Listener listener;
  private final List<Runnable> afterLoad = new ArrayList<>();

  /**
   * Lookups that wait for the index to load. They do so only if the store is small, and briefly.
   */
  private final List<Runnable> parked = new ArrayList<>();

  private DiskLimits limits;
  private Trust trust;
  private PacketLog log;
  private boolean isLoading = true;
  private boolean isParking = true;

  /** Takes over the device, and begins to load its index. */
  public DiskTier(
      Scheduler scheduler,
      Counters counters,
      Device device,
      DiskLimits limits,
      Trust trust,
      Listener listener) {
    this.queue = new DiskQueue(scheduler, counters, device);
    this.limits = limits;
    this.trust = trust;
    this.listener = listener;
    this.log = emptyLog();
    scheduler.schedule(2 * DEFAULT_TIMEOUT_NANOS, this::unpark);
    load(1);
  }

  /** Loads the index. If the device fails, nothing is given up, and it tries again later. */
  private void load(int attempt) {
    Scheduler scheduler = queue.scheduler;
    long startedAt = scheduler.now();
    long bootWallMillis = scheduler.wallMillis() - queue.device.uptimeMillis();
    DiskLimits limitsAtStart = limits;
    Trust trustAtStart = trust;
    AtomicReference<Recovery.Result> found = new AtomicReference<>();
    queue.attempt(
        "read the store",
        () -> {
          if (attempt > STRICT_ATTEMPTS) {
            queue.files.tolerateBadSectors();
          }
          Recovery recovery =
              new Recovery(queue.device, queue.files, limitsAtStart, trustAtStart, bootWallMillis);
          if (!recovery.isQuick()) {
            scheduler.execute(this::unpark);
          }
          found.set(recovery.run());
          queue.files.tolerateBadSectors();
        },
        failure -> {
          if (failure == null) {
            open(requireNonNull(found.get()), startedAt);
            if (!trust.equals(trustAtStart)) {
              log.eraseUntrusted();
            }
          } else {
            scheduler.schedule(
                Math.min(attempt, MAX_BACKOFF) * DiskQueue.RETRY_NANOS, () -> load(attempt + 1));
          }
          endLoading();
        });
  }

  private void open(Recovery.Result found, long startedAt) {
    List<String> notes = found.notes();
    notes.stream()
        .limit(MAX_NOTES_LOGGED)
        .forEach(note -> LOG.warn("{}: {}", name(), Words.printable(note)));
    if (notes.size() > MAX_NOTES_LOGGED) {
      LOG.warn(
          "{}: {} more problems of this kind were found", name(), notes.size() - MAX_NOTES_LOGGED);
    }
    queue.counters.add(Counter.DISK_DAMAGED, found.damaged());
    log = new PacketLog(this, queue, found.index(), found.nextNumber(), listener);
    log.space.update(fileBytes(), found.freeBytes());
    log.fitLimits();
    LOG.info(
        "the disk store in {} is ready with {}, after {} ms",
        name(),
        Words.count(count(), "packet"),
        (queue.scheduler.now() - startedAt) / 1_000_000);
  }

  private void endLoading() {
    isLoading = false;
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

  /** Whether {@link #find} could find anything. A miss of an exact name is known at once. */
  public boolean mayAnswer(Interest interest) {
    return !log.isOpen()
        ? isParking
        : interest.canBePrefix() || !log.index.named(interest.name().withoutDigest()).isEmpty();
  }

  /**
   * Gives {@code then} the answer or null, at once or within the timeout. {@code inMemory} is the
   * best name that memory has for the Interest, so that worse ones need not be read.
   */
  public void find(
      Interest interest, @Nullable Name inMemory, long timeoutNanos, Consumer<@Nullable Hit> then) {
    if (log.isOpen()) {
      new Lookup(log, interest, inMemory, timeoutNanos, then).proceed();
    } else if (isParking && parked.size() < MAX_WAITING && timeoutNanos >= DEFAULT_TIMEOUT_NANOS) {
      parked.add(() -> find(interest, inMemory, timeoutNanos, then));
    } else {
      then.accept(null);
    }
  }

  /** The packets. The object changes when loading ends, so do not hold on to it. */
  public PacketLog log() {
    return log;
  }

  /** If the tier has shrunk, its oldest packets leave. */
  public void setLimits(DiskLimits value) {
    limits = value;
    log.fitLimits();
  }

  /** Stops serving what is no longer trusted, and erases it in the background. */
  public void setTrust(Trust value) {
    trust = value;
    log.eraseUntrusted();
  }

  Trust trust() {
    return trust;
  }

  /** Writes everything that the tier has taken, closes the device, and then runs the task. */
  public void close(Runnable then) {
    whenLoaded(
        () -> {
          PacketLog closing = log;
          log = emptyLog();
          closing.finish(
              () -> {
                queue.close();
                then.run();
              });
        });
  }

  /** Closes the device without another write. */
  public void abandon() {
    queue.close();
    log = emptyLog();
    endLoading();
  }

  private PacketLog emptyLog() {
    return new PacketLog(this, queue, new LogIndex(), 0, listener);
  }

  public String name() {
    return queue.device.name();
  }

  public State state() {
    if (!log.isOpen()) {
      return isLoading ? State.LOADING : State.FAILED;
    }
    return log.writer.isFailing() ? State.FAILING : State.READY;
  }

  public DiskLimits limits() {
    return limits;
  }

  public int count() {
    return log.index.count();
  }

  public long fileBytes() {
    return log.index.fileBytes();
  }

  public long indexBytes() {
    return log.index.memoryBytes();
  }
}
