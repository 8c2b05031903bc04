package cairn.forwarder.core.link;

import com.google.common.primitives.Ints;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32C;

/**
 * Knows a frame that was sent again because its Ack was lost. A restarted peer uses its sequence
 * numbers anew, so a frame counts as seen only if its payload is the same too, and came just now.
 */
final class DuplicateFilter {
  static final int MAX_REMEMBERED = 8192;
  static final long MEMORY_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final int FIRST_SIZE = 64;

  private final CRC32C crc = new CRC32C();

  /** By the low bits of the sequence number. It grows with use, as most faces carry little. */
  private int[] fingerprints = new int[0];

  private long taken;
  private long lastFrameAt;

  boolean isDuplicate(LinkFrame frame, long now) {
    if (taken == 0 || now - lastFrameAt > MEMORY_NANOS) {
      fingerprints = new int[FIRST_SIZE];
      taken = 0;
    }
    lastFrameAt = now;
    if (++taken > fingerprints.length && fingerprints.length < MAX_REMEMBERED) {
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
