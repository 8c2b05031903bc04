package cairn.forwarder.core.link;

import com.google.common.primitives.Ints;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32C;

/**
 * Recognises a frame that was sent again because its Ack was lost. A restarted peer may reuse its
 * sequence numbers, so a frame is a duplicate only if it also has the same payload as a recent one.
 */
final class DuplicateFilter {
  static final int MAX_REMEMBERED = 8192;
  static final long MEMORY_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final int FIRST_SIZE = 64;

  private final CRC32C crc = new CRC32C();

  /**
   * Is indexed by the low bits of the sequence number. It starts small, as most faces carry little.
   */
  private int[] fingerprints = new int[0];

  private long framesSeen;
  private long lastFrameAt;

  boolean isDuplicate(LinkFrame frame, long now) {
    if (framesSeen == 0 || now - lastFrameAt > MEMORY_NANOS) {
      fingerprints = new int[FIRST_SIZE];
      framesSeen = 0;
    }
    lastFrameAt = now;
    if (++framesSeen > fingerprints.length && fingerprints.length < MAX_REMEMBERED) {
      fingerprints = Ints.concat(fingerprints, fingerprints);
    }
    crc.reset();
    frame.addPayloadTo(crc);
    int fingerprint = ((int) crc.getValue() ^ (int) frame.sequence() << 1) | 1;
    int slot = (int) frame.sequence() & (fingerprints.length - 1);
    boolean isSeen = fingerprints[slot] == fingerprint;
    fingerprints[slot] = fingerprint;
    return isSeen;
  }
}
