package cairn.forwarder.daemon.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.WriteBufferWaterMark;
import java.util.concurrent.TimeUnit;

/**
 * Gathers the frames that one batch sends to a socket, and writes them together. When the kernel
 * takes no more, the writer reports that it is full and the face queues further packets. So it
 * never holds much more than {@link #MAX_GATHERED} bytes.
 */
public abstract class SocketWriter extends ChannelInboundHandlerAdapter {
  public static final int MAX_GATHERED = 64 << 10;

  /**
   * How often the kernel is asked for its queue's length. Congestion marks are much further apart.
   */
  private static final long SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  /** It is asked less often while its queue is empty, since a router may have many such sockets. */
  private static final long IDLE_SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  protected final EventLoop loop;
  protected final Channel channel;

  private final Runnable onRoom;
  private final Runnable atBatchEnd = this::endBatch;
  private int gathered;
  private boolean isFlushDue;
  private boolean isFull;
  private long inKernel;
  private long sampleAt;

  /**
   * The caller must add it to the channel's pipeline. {@code onRoom} runs when it stops being full.
   */
  protected SocketWriter(EventLoop loop, Channel channel, Runnable onRoom) {
    this.loop = loop;
    this.channel = channel;
    this.onRoom = onRoom;
    // Makes the channel writable exactly when the kernel has taken everything.
    channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark(1, 1));
  }

  /** Hands all that is gathered to the channel. */
  protected abstract void writeGathered();

  /** Must be called after each frame is gathered. */
  protected final void onGathered(int bytes) {
    gathered += bytes;
    if (gathered >= MAX_GATHERED) {
      flush();
    } else if (!isFlushDue) {
      isFlushDue = true;
      loop.flushAfterBatch(atBatchEnd);
    }
  }

  public final boolean isFull() {
    return isFull;
  }

  /** Returns how many bytes that earlier batches wrote have not yet left this host. */
  public final long queuedBytes() {
    if (loop.now() >= sampleAt && !isFlushDue) {
      inKernel = loop.linux.unsentBytes(channel);
      sampleAt = loop.now() + (inKernel == 0 ? IDLE_SAMPLE_NANOS : SAMPLE_NANOS);
    }
    return inKernel + (isFull && channel.isOpen() ? channel.bytesBeforeWritable() : 0);
  }

  /** Writes what the socket will take at once, and closes it. */
  public final void close() {
    flush();
    EventLoop.close(channel);
  }

  private void endBatch() {
    isFlushDue = false;
    flush();
  }

  protected final void flush() {
    gathered = 0;
    writeGathered();
    if (!channel.isWritable()) {
      channel.flush();
      isFull |= !channel.isWritable();
    }
  }

  @Override
  public final void channelWritabilityChanged(ChannelHandlerContext context) {
    if (isFull && channel.isWritable()) {
      isFull = false;
      loop.execute(onRoom);
    }
  }
}
