package cairn.forwarder.domain.service;

import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.math.LongMath;
import com.google.common.primitives.Bytes;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Brings the packets of one object into this router's store, and checks that they are all there. A
 * packet counts only once it is stored, which {@code cache.verify} can delay.
 */
final class ObjectFetch {
  /** Stands for the length of an object whose segments have not told it yet. */
  static final long UNKNOWN = Long.MAX_VALUE;

  private static final int MAX_OPEN = 256;
  private static final int ATTEMPTS = 4;
  private static final long FIRST_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final int MAX_CONTENT_BYTES = 32 << 20;

  /** Which packets are fetched. */
  enum Mode {
    /** Those that are missing. */
    REPAIR,
    /** Those that are missing or have gone stale. */
    REFRESH,
    /** All, because their content is wanted. */
    READ
  }

  private final WarmClient client;
  private final ContentStore store;
  private final Pacer pacer;
  private final Mode mode;
  private final SlicedTask stepping;

  /** The segments that have been started and are not stored yet. */
  private final NavigableSet<Long> open = new TreeSet<>();

  private final NavigableMap<Long, byte[]> contents = new TreeMap<>();
  private Pin object;
  private Consumer<String> then = failure -> {};
  private long next;
  private long checked;
  private long bytes;
  private boolean isOver;

  /** The first segment that could not be had. It may turn out to lie past the object's end. */
  private long failedAt = UNKNOWN;

  private String failure = "";

  ObjectFetch(WarmClient client, Pacer pacer, Pin object, Mode mode) {
    this.client = client;
    this.store = client.store;
    this.pacer = pacer;
    this.object = object;
    this.mode = mode;
    this.stepping = new SlicedTask(client.clock, this::step);
  }

  /** Later gives {@code onEnd} the reason why the object is not stored, or an empty text. */
  void start(Consumer<String> onEnd) {
    then = onEnd;
    client.clock.execute(stepping::run);
  }

  void cancel() {
    isOver = true;
  }

  /** The object, with its length as far as it is known. */
  Pin object() {
    return object;
  }

  long stored() {
    return Math.min(object.packets(), next - open.size());
  }

  long started() {
    return Math.min(object.packets(), next);
  }

  /** The bytes of Data that were fetched. */
  long bytes() {
    return bytes;
  }

  byte[] content() {
    return Bytes.concat(contents.headMap(object.packets()).values().toArray(byte[][]::new));
  }

  private boolean step() {
    if (isOver) {
      return false;
    }
    if (next > 0 && !open.contains(0L) && !store.contains(object.first())) {
      end("its store is too small to hold all of " + object.base());
      return false;
    }
    if (next < Math.min(failedAt, object.packets())) {
      // Interests past the end of an object go unanswered, so few are sent until the end is known.
      boolean hasRoom = open.size() < (object.packets() == UNKNOWN ? 4 : MAX_OPEN);
      if (hasRoom) {
        begin(next++);
      }
      return hasRoom;
    }
    if (!open.headSet(Math.min(failedAt, object.packets())).isEmpty()) {
      return false;
    }
    if (failedAt < object.packets()) {
      end(failure);
    } else if (checked == object.packets()) {
      end("");
    } else if (!store.contains(object.nameOf(checked++))) {
      end("its store is too small to hold all of " + object.base());
    }
    return true;
  }

  private void begin(long index) {
    Name name = object.nameOf(index);
    if (mode == Mode.READ
        || object.packets() == UNKNOWN
        || !store.contains(name)
        || (mode == Mode.REFRESH && store.hasGoneStale(name))) {
      open.add(index);
      attempt(index, 1);
    } else {
      store.keepIfPinned(name);
    }
  }

  private void attempt(long index, int attempt) {
    Name name = object.nameOf(index);
    pacer.submit(
        () -> {
          if (!isWanted(index)) {
            pacer.onAnswer(0);
            return;
          }
          // If no fresh copy can be had, the stale one will do.
          boolean wantsFresh = attempt == 1 && store.hasGoneStale(name);
          client.express(
              new InterestBuilder(name).mustBeFresh(wantsFresh),
              data -> {
                pacer.onAnswer(data == null ? 0 : data.size());
                onAnswer(index, attempt, data);
              });
        });
  }

  private boolean isWanted(long index) {
    return !isOver && index < Math.min(failedAt, object.packets());
  }

  private void onAnswer(long index, int attempt, @Nullable Data data) {
    if (data == null) {
      retry(index, attempt, "nothing answers for " + object.nameOf(index));
      return;
    }
    bytes += data.size();
    if (object.packets() == UNKNOWN && data.lastSegment() >= 0) {
      object = new Pin(object.first(), LongMath.saturatedAdd(data.lastSegment(), 1));
    }
    if (mode == Mode.READ && bytes > MAX_CONTENT_BYTES + (MAX_CONTENT_BYTES >> 2)) {
      end("the listing " + object.base() + " is over 32 MiB");
    } else if (mode == Mode.READ) {
      contents.put(index, data.content());
    }
    awaitStored(index, attempt, FIRST_WAIT_NANOS);
  }

  private void awaitStored(long index, int attempt, long waitNanos) {
    Name name = object.nameOf(index);
    if (!isWanted(index)) {
      stepping.run();
    } else if (store.contains(name)) {
      store.keepIfPinned(name);
      open.remove(index);
      stepping.run();
    } else if (waitNanos < MAX_WAIT_NANOS) {
      client.clock.schedule(waitNanos, () -> awaitStored(index, attempt, 2 * waitNanos));
    } else {
      retry(
          index,
          attempt,
          "its store does not keep "
              + name
              + "; it is too small or full of pins, or cache.verify refuses the Data");
    }
  }

  private void retry(long index, int attempt, String cause) {
    if (attempt < ATTEMPTS) {
      client.clock.schedule(attempt * RETRY_NANOS, () -> attempt(index, attempt + 1));
    } else if (index < failedAt) {
      failedAt = index;
      failure = cause;
      stepping.run();
    }
  }

  private void end(String result) {
    if (!isOver) {
      isOver = true;
      then.accept(result);
    }
  }
}
