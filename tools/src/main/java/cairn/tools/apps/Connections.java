package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.operations.daemon.RouterLink;
import cairn.tools.operations.daemon.RouterOptions;
import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * An application's event loop. It holds any number of connections to routers, and a clock for
 * timers that follows real time. Packets are received and timers run only while one of its waiting
 * methods is being called. Only one thread may use it.
 */
public final class Connections implements AutoCloseable {
  private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

  /**
   * A connection is read this many times at most before the others and the timers get their chance.
   */
  private static final int MAX_FRAMES_PER_POLL = 32;

  /**
   * Workers mostly wait for disks, so there are more of them than cores. They start when needed.
   */
  private static final int WORKERS = 32;

  /** Passes one frame from a socket to its session, and returns false if there was none. */
  interface Receiver {
    boolean receive();
  }

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Set<RouterConnection> open = new LinkedHashSet<>();
  private final Set<Receiver> ready = new LinkedHashSet<>();
  private final long started = System.nanoTime();
  private final Selector selector;

  /** The tasks that other threads have handed to this one. */
  private final Queue<Runnable> handedOver = new ConcurrentLinkedQueue<>();

  private final ExecutorService workers =
      Executors.newFixedThreadPool(
          WORKERS, new ThreadFactoryBuilder().setDaemon(true).setNameFormat("worker-%d").build());

  public Connections() {
    try {
      selector = Selector.open();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Returns the clock, which advances only while this loop waits. */
  public VirtualScheduler clock() {
    return clock;
  }

  /**
   * Returns the same clock as a scheduler that has real worker threads and the real time of day.
   */
  Scheduler scheduler() {
    return new Scheduler() {
      @Override
      public long now() {
        return clock.now();
      }

      @Override
      public long wallMillis() {
        return System.currentTimeMillis();
      }

      @Override
      public Scheduled schedule(long delayNanos, Runnable task) {
        return clock.schedule(delayNanos, task);
      }

      @Override
      public void execute(Runnable task) {
        handedOver.add(task);
        selector.wakeup();
      }

      @Override
      public void offload(Runnable work) {
        workers.execute(work);
      }
    };
  }

  /** Converts a time of day to a time on the clock. */
  public long timeOf(Instant moment) {
    return elapsed() + Duration.between(Instant.now(), moment).toNanos();
  }

  public RouterConnection connect(RouterOptions router) {
    RouterConnection connection = new RouterConnection(router, this);
    open.add(connection);
    return connection;
  }

  void listen(RouterLink link, Receiver receiver) throws IOException {
    link.register(selector).attach(receiver);
  }

  void forget(RouterConnection connection) {
    open.remove(connection);
  }

  /** Starts a job, and exchanges packets until it has its result. */
  @CanIgnoreReturnValue
  public <T> T await(Supplier<CompletableFuture<T>> job) {
    // The clock catches up first, so that the job's timers start from the real time.
    clock.runUntil(elapsed());
    CompletableFuture<T> result = job.get();
    runWhile(() -> !result.isDone());
    try {
      return result.join();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    }
  }

  /**
   * Runs the loop until that time. It polls at least once, so a sender that is late still receives.
   */
  public void runUntil(long time) {
    do {
      poll(time);
    } while (clock.now() < time);
  }

  public void runWhile(BooleanSupplier condition) {
    while (condition.getAsBoolean()) {
      poll(Long.MAX_VALUE);
    }
  }

  private void poll(long limit) {
    long wait = Math.min(limit, clock.nextDue()) - elapsed();
    Consumer<SelectionKey> markReady = key -> ready.add((Receiver) key.attachment());
    try {
      if (wait > 0 && ready.isEmpty() && handedOver.isEmpty()) {
        selector.select(
            markReady, TimeUnit.NANOSECONDS.toMillis(Math.min(wait, MAX_WAIT_NANOS)) + 1);
      } else {
        selector.selectNow(markReady);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    clock.runUntil(elapsed());
    for (Runnable task = handedOver.poll(); task != null; task = handedOver.poll()) {
      task.run();
    }
    ready.removeIf(Connections::drain);
  }

  /** Reads some of the receiver's frames, and returns whether it has run out. */
  private static boolean drain(Receiver receiver) {
    for (int frames = 0; frames < MAX_FRAMES_PER_POLL; frames++) {
      if (!receiver.receive()) {
        return true;
      }
    }
    return false;
  }

  private long elapsed() {
    return System.nanoTime() - started;
  }

  private static FailureException failure(IOException cause) {
    return new FailureException("cannot wait for packets: " + cause.getMessage(), cause);
  }

  @Override
  public void close() {
    workers.shutdownNow();
    List.copyOf(open).forEach(RouterConnection::close);
    try {
      selector.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
