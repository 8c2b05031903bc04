package cairn.forwarder.daemon.transport;

import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.daemon.transport.linux.DatagramReader;
import cairn.forwarder.daemon.transport.linux.LinuxCalls;
import cairn.forwarder.daemon.transport.linux.LinuxSockets;
import cairn.forwarder.daemon.transport.linux.OwnReads;
import cairn.forwarder.util.time.Scheduler;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandle;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that owns a running router. Work comes in batches, each one task or a round of
 * reads from the sockets that are ready. The clock is read before each task and each socket's
 * reads, and the sockets that a batch wrote to are flushed once after it.
 */
public final class EventLoop implements Scheduler, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EventLoop.class);
  private static final int OFFLOAD_THREADS = 4;
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

  public final ByteBufAllocator allocator = PooledByteBufAllocator.DEFAULT;

  final LinuxSockets linux = new LinuxSockets();
  public final RunBuffers runBuffers = new RunBuffers();

  /** For the UDP socket that is being registered. */
  private @Nullable BooleanSupplier ownRead;

  private @Nullable DatagramReader datagrams;
  private boolean areCallsAskedFor;

  private final ReadModeration moderation = new ReadModeration();
  private final EventLoopGroup group =
      new MultiThreadIoEventLoopGroup(
          1,
          new DefaultThreadFactory("cairn-router", true),
          executor ->
              new Rounds(Platform.ioHandlers().newHandler(executor), this::wrap, this::endRound));
  private final io.netty.channel.EventLoop thread = group.next();
  private final ExecutorService slowWork =
      Executors.newFixedThreadPool(OFFLOAD_THREADS, new DefaultThreadFactory("cairn-work", true));
  private final ArrayDeque<Runnable> flushes = new ArrayDeque<>();
  private final Runnable flushAll = this::endBatch;
  private final long startNanos = System.nanoTime();
  private long now;
  private long quietUntil;
  private Runnable onError = () -> {};
  private int framesInRound;
  private @Nullable BatchHandler lastReader;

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
    if (!slowWork.isShutdown()) {
      slowWork.execute(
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

  /** As {@link #call}, for a task without a result. */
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

  /** If all are lent, the sockets that have waited longest are flushed early. */
  public ByteBuf lendRunBuffer() {
    while (runBuffers.areAllLent() && !flushes.isEmpty()) {
      flushes.remove().run();
    }
    return runBuffers.lend();
  }

  /** To be told of each frame that is read. */
  @SuppressWarnings("ReferenceEquality") // A reader is its identity.
  public void countFrame(BatchHandler reader) {
    if (reader != lastReader) {
      lastReader = reader;
      moderation.onOtherSocket();
    }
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

  /** Joins a channel to this thread, from this thread, so that it is done on return. */
  public void register(Channel channel, ChannelHandler... handlers) throws IOException {
    channel.config().setAllocator(allocator);
    channel.pipeline().addLast(handlers);
    check(thread.register(channel));
  }

  /** As {@link #register}; when the socket is readable, Netty reads only if this does not. */
  public void register(Channel channel, BooleanSupplier read, ChannelHandler... handlers)
      throws IOException {
    ownRead = Platform.EPOLL ? read : null;
    try {
      register(channel, handlers);
    } finally {
      ownRead = null;
    }
  }

  private IoHandle wrap(IoHandle socket) {
    return ownRead == null ? socket : new OwnReads((EpollIoHandle) socket, ownRead);
  }

  /** Null until {@link LinuxCalls} are bound, which the first call starts, and where that fails. */
  public @Nullable DatagramReader datagrams() {
    if (!areCallsAskedFor) {
      areCallsAskedFor = true;
      offload(this::bindCalls);
    }
    return datagrams;
  }

  private void bindCalls() {
    try {
      DatagramReader reader = new DatagramReader();
      execute(
          () -> {
            datagrams = reader;
            LinuxCalls.shortenTimeSlice();
          });
    } catch (LinkageError e) {
      LOG.info("UDP is read more slowly, as JNA cannot be loaded: {}", e.getMessage());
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

  /** The system's words for a failure, without the name of the call that met it. */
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
    slowWork.shutdownNow();
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }
}
