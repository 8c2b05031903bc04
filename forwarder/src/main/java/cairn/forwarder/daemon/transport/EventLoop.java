package cairn.forwarder.daemon.transport;

import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.daemon.transport.linux.DatagramReader;
import cairn.forwarder.daemon.transport.linux.DirectReadHandle;
import cairn.forwarder.daemon.transport.linux.LinuxSockets;
import cairn.forwarder.daemon.transport.linux.ThreadPriorities;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.IoHandle;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that owns a running router, and the router's clock and timers.
 *
 * <p>It works in batches. A batch is either one task, or one round of reads from all the sockets
 * that are ready. The clock is read once before each task and each socket's reads. What a batch
 * sends is gathered, and each socket is flushed once at the end.
 */
public final class EventLoop implements Scheduler, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EventLoop.class);
  private static final int OFFLOAD_THREADS = 4;
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

  public final ByteBufAllocator allocator = PooledByteBufAllocator.DEFAULT;

  final LinuxSockets linux = new LinuxSockets();
  public final RunBuffers runBuffers = new RunBuffers();

  /** Set only while a UDP socket is being registered, so that {@link #wrap} can attach it. */
  private @Nullable BooleanSupplier directRead;

  private @Nullable DatagramReader datagrams;
  private boolean isLoadingJna;

  private final ReadModeration moderation = new ReadModeration();
  private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();

  /** It is in no group, as stopping a group starts a thread of Netty's that lingers. */
  private final io.netty.channel.EventLoop thread =
      new SingleThreadIoEventLoop(
          null,
          threadsNamed("cairn-router"),
          executor ->
              new RoundIoHandler(
                  Platform.ioHandlers().newHandler(executor), this::wrap, this::endRound));

  private final ThreadPoolExecutor workers =
      new ThreadPoolExecutor(
          OFFLOAD_THREADS,
          OFFLOAD_THREADS,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          threadsNamed("cairn-work"));
  private final ArrayDeque<Runnable> flushes = new ArrayDeque<>();
  private final Runnable flushAll = this::endBatch;
  private final long startNanos = System.nanoTime();
  private long now;
  private long quietUntil;
  private Runnable onError = () -> {};
  private int framesInRound;

  @Override
  public long now() {
    return now;
  }

  @Override
  public long wallMillis() {
    return System.currentTimeMillis();
  }

  @Override
  public Scheduled schedule(long delayNanos, Runnable task) {
    Future<?> timer = thread.schedule(() -> runBatch(task), delayNanos, TimeUnit.NANOSECONDS);
    return () -> timer.cancel(false);
  }

  @Override
  public void execute(Runnable task) {
    try {
      thread.execute(() -> runBatch(task));
    } catch (RejectedExecutionException e) {
      LOG.debug("dropped a task that came after the router stopped");
    }
  }

  @Override
  public void offload(Runnable work) {
    if (!workers.isShutdown()) {
      workers.execute(
          () -> {
            try {
              work.run();
            } catch (RuntimeException | Error e) {
              exitIfOutOfMemory(e);
              execute(() -> report(e));
            }
          });
    }
  }

  /** From another thread, runs the task on the router's and waits. What it throws is rethrown. */
  @CanIgnoreReturnValue
  public <T> T call(Supplier<T> task) {
    checkState(!thread.inEventLoop(), "the router's thread cannot wait for itself");
    try {
      return CompletableFuture.supplyAsync(task, work -> thread.execute(() -> runBatch(work)))
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Like {@link #call}, for a task without a result. */
  public void run(Runnable task) {
    call(
        () -> {
          task.run();
          return true;
        });
  }

  public void startBatch() {
    now = System.nanoTime() - startNanos;
  }

  void flushAfterBatch(Runnable flush) {
    flushes.add(flush);
  }

  public void endBatch() {
    for (Runnable flush = flushes.poll(); flush != null; flush = flushes.poll()) {
      flush.run();
    }
  }

  /**
   * Lends a buffer for gathering datagrams. If none is left, the sockets that have waited longest
   * are flushed early to return theirs.
   */
  public ByteBuf lendRunBuffer() {
    while (runBuffers.areAllLent() && !flushes.isEmpty()) {
      flushes.remove().run();
    }
    return runBuffers.lend();
  }

  /** Must be called for each frame that is read, so that {@link ReadModeration} knows the load. */
  public void countFrame() {
    framesInRound++;
  }

  private void endRound(boolean mayWait) {
    guarded(flushAll);
    long pause = moderation.pauseAfter(framesInRound, now);
    framesInRound = 0;
    if (pause > 0 && mayWait) {
      LockSupport.parkNanos(pause);
    }
  }

  /**
   * Registers a channel with this loop. It is called on this thread, so it is complete on return.
   */
  public void register(Channel channel, ChannelHandler... handlers) throws IOException {
    channel.config().setAllocator(allocator);
    channel.pipeline().addLast(handlers);
    check(thread.register(channel));
  }

  /**
   * Registers a channel whose socket is read by {@code read}. Netty reads it only when that returns
   * false.
   */
  public void register(Channel channel, BooleanSupplier read, ChannelHandler... handlers)
      throws IOException {
    directRead = Platform.EPOLL ? read : null;
    try {
      register(channel, handlers);
    } finally {
      directRead = null;
    }
  }

  private IoHandle wrap(IoHandle socket) {
    return directRead == null ? socket : new DirectReadHandle((EpollIoHandle) socket, directRead);
  }

  /**
   * Returns the reader that uses {@code recvmmsg}. The first call starts loading JNA in the
   * background, so it is null until that has finished, and for good if it fails.
   */
  public @Nullable DatagramReader datagrams() {
    if (!isLoadingJna) {
      isLoadingJna = true;
      offload(this::loadJna);
    }
    return datagrams;
  }

  private void loadJna() {
    try {
      DatagramReader reader = new DatagramReader();
      execute(
          () -> {
            datagrams = reader;
            ThreadPriorities.hastenCallingThread();
          });
      workers.prestartAllCoreThreads();
      ThreadPriorities.lowerBackgroundThreads();
    } catch (IOException e) {
      LOG.debug("background threads keep their priority: {}", e.getMessage());
    } catch (LinkageError e) {
      LOG.info(
          "UDP is read more slowly, because the library JNA cannot be loaded: {}", e.getMessage());
    }
  }

  /** Throws the failure of a step that was started on this thread, and closes its channel. */
  public static void check(ChannelFuture step) throws IOException {
    Throwable cause = step.cause();
    if (cause != null) {
      close(step.channel());
      throw new IOException(reason(cause), cause);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing can be done about a failure to close.
  public static void close(Channel channel) {
    channel.close();
  }

  /** Returns the system's message for a failure, without Netty's prefix that names the call. */
  public static String reason(Throwable cause) {
    return String.valueOf(cause.getMessage()).replaceFirst("^\\w+\\(.*?\\) failed[^:]*: ", "");
  }

  private void runBatch(Runnable task) {
    startBatch();
    guarded(task);
    guarded(flushAll);
  }

  private void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      report(e);
    }
  }

  /** Sets what counts each error that is passed to {@link #report}. */
  public void onError(Runnable counter) {
    onError = counter;
  }

  /** Counts an error that should never happen, and logs at most one in ten seconds. */
  public void report(Throwable error) {
    exitIfOutOfMemory(error);
    onError.run();
    if (now >= quietUntil) {
      quietUntil = now + QUIET_NANOS;
      LOG.error("an internal error occurred, and the router carries on; please report it", error);
    }
  }

  /** A router cannot go on with a full heap. The process's handler decides how to end. */
  private static void exitIfOutOfMemory(Throwable error) {
    if (error instanceof OutOfMemoryError) {
      Thread.currentThread()
          .getUncaughtExceptionHandler()
          .uncaughtException(Thread.currentThread(), error);
    }
  }

  @Override
  public void close() {
    workers.shutdownNow();
    thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }

  /** Makes the threads of a fixed pool of this router, which {@link #awaitThreads} waits for. */
  public ThreadFactory threadsNamed(String name) {
    ThreadFactory factory = new DefaultThreadFactory(name, true);
    return task -> {
      Thread made = factory.newThread(task);
      threads.removeIf(old -> old.getState() == Thread.State.TERMINATED);
      threads.add(made);
      return made;
    };
  }

  /** After {@link #close}, gives work that ignores an interrupt up to ten seconds to end. */
  public void awaitThreads() {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(10);
    for (Thread each : threads) {
      Uninterruptibles.joinUninterruptibly(
          each, deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }
}
