package cairn.forwarder.management;

import cairn.forwarder.time.Scheduler;
import com.google.common.util.concurrent.MoreExecutors;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A bounded line of slow jobs, done in order off the router's thread. */
final class Backlog {
  private final Scheduler scheduler;
  private final Executor inOrder;
  private final int limit;
  private final AtomicInteger waiting = new AtomicInteger();

  Backlog(Scheduler scheduler, int limit) {
    this.scheduler = scheduler;
    this.inOrder = MoreExecutors.newSequentialExecutor(scheduler::offload);
    this.limit = limit;
  }

  /** False if the line is full. Otherwise {@code then} gets the result on the router's thread. */
  <T> boolean offer(Supplier<T> job, Consumer<T> then) {
    if (waiting.get() >= limit) {
      return false;
    }
    waiting.incrementAndGet();
    inOrder.execute(
        () -> {
          try {
            T result = job.get();
            scheduler.execute(() -> then.accept(result));
          } finally {
            waiting.decrementAndGet();
          }
        });
    return true;
  }
}
