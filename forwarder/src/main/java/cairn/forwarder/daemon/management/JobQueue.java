package cairn.forwarder.daemon.management;

import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.base.Suppliers;
import com.google.common.util.concurrent.MoreExecutors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A bounded queue of slow jobs, which run one after another off the router's thread. */
final class JobQueue {
  private final Scheduler scheduler;
  private final Executor inOrder;
  private final int limit;
  private final AtomicInteger waiting = new AtomicInteger();
  private final Deque<BooleanSupplier> readers = new ArrayDeque<>();
  private final SlicedTask reading;

  JobQueue(Scheduler scheduler, int limit) {
    this.scheduler = scheduler;
    this.inOrder = MoreExecutors.newSequentialExecutor(scheduler::offload);
    this.limit = limit;
    this.reading = new SlicedTask(scheduler, this::readOne);
  }

  /** As {@link #offer}, but a full queue refuses the request that the job is for. */
  <T> void submit(Supplier<T> job, Consumer<T> then) {
    reserveOrRefuse();
    start(job, then);
  }

  /**
   * Queues a job, whose result goes to {@code then} on the router's thread. It returns false if the
   * queue is full.
   */
  <T> boolean offer(Supplier<T> job, Consumer<T> then) {
    boolean isQueued = reserve();
    if (isQueued) {
      start(job, then);
    }
    return isQueued;
  }

  /**
   * Like {@link #submit}, for a job that works on a table's rows. The source supplies the rows when
   * it is ready, and they are copied on the router's thread, a slice at a time, before the job
   * starts.
   */
  <R, T> void submitRows(
      Consumer<Consumer<Stream<R>>> source, Function<List<R>, T> job, Consumer<T> then) {
    reserveOrRefuse();
    source.accept(rows -> read(rows, job, then));
  }

  private void reserveOrRefuse() {
    Refusal.unless(
        reserve(), ControlResponse.OVERLOADED, "too many requests are waiting; try again");
  }

  private <R, T> void read(Stream<R> source, Function<List<R>, T> job, Consumer<T> then) {
    Supplier<Iterator<R>> unread = Suppliers.memoize(source::iterator);
    List<R> rows = new ArrayList<>();
    readers.add(
        () -> {
          if (unread.get().hasNext()) {
            return rows.add(unread.get().next());
          }
          start(() -> job.apply(rows), then);
          return false;
        });
    reading.run();
  }

  private boolean readOne() {
    BooleanSupplier reader = readers.poll();
    if (reader != null && reader.getAsBoolean()) {
      readers.push(reader);
    }
    return reader != null;
  }

  private boolean reserve() {
    return waiting.getAndUpdate(count -> Math.min(count + 1, limit)) < limit;
  }

  private <T> void start(Supplier<T> job, Consumer<T> then) {
    inOrder.execute(
        () -> {
          try {
            T result = job.get();
            scheduler.execute(() -> then.accept(result));
          } finally {
            waiting.decrementAndGet();
          }
        });
  }
}
