package cairn.forwarder.daemon.transport;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayDeque;

/** The buffers that UDP sockets gather runs in. The latest, still in the cache, is lent first. */
public final class RunBuffers {
  public static final int SIZE = 65_000;
  public static final int MOST = 64;

  private final ArrayDeque<ByteBuf> spare = new ArrayDeque<>();
  private int made;

  boolean areAllLent() {
    return spare.isEmpty() && made >= MOST;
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
