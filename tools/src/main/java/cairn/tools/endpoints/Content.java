package cairn.tools.endpoints;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.Arrays;

/**
 * The Data that producers make. Its content starts with a hash of its name, for consumers to check.
 */
public final class Content {
  private static final long FRESHNESS_MILLIS = Duration.ofDays(365).toMillis();

  private final int payload;

  public Content(int payload) {
    this.payload = payload;
  }

  public byte[] encode(Name name) {
    return new DataBuilder(name)
        .content(contentOf(name))
        .freshnessMillis(FRESHNESS_MILLIS)
        .encode();
  }

  boolean isRight(Data data) {
    return Arrays.equals(data.content(), contentOf(data.name()));
  }

  private byte[] contentOf(Name name) {
    return Arrays.copyOf(Longs.toByteArray(name.fingerprint(0)), payload);
  }
}
