package cairn.forwarder.daemon.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;

/**
 * A pool of the buffers in which UDP sockets gather a run of datagrams, to send it with one system
 * call. The buffer that was returned last is lent first, since it is still in the processor's
 * cache.
 */
public final class RunBuffers {
  public static final int SIZE = 65_000;
  public static final int MAX_BUFFERS = 64;

  private final ArrayDeque<ByteBuf> spare = new ArrayDeque<>();
  private int made;

  boolean areAllLent() {
    return spare.isEmpty() && made >= MAX_BUFFERS;
  }

  ByteBuf lend() {
    if (spare.isEmpty()) {
      made++;
      return Unpooled.directBuffer(SIZE, SIZE);
    }
    return spare.pop();
  }

  public void takeBack(ByteBuf buffer) {
    spare.push(buffer.clear());
  }
}
