package cairn.tools.endpoints;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.Arrays;

/**
 * The Data that producers make. Its content starts with a hash of its name, for consumers to check.
 * For one thread.
 */
public final class Content {
  private static final long FRESHNESS_MILLIS = Duration.ofDays(365).toMillis();

  private final int payload;
  private final byte[] content;

  public Content(int payload) {
    this.payload = payload;
    this.content = new byte[payload];
  }

  public byte[] encode(Name name) {
    return new DataBuilder(name)
        .content(contentOf(name))
        .freshnessMillis(FRESHNESS_MILLIS)
        .encode();
  }

  public boolean isRight(Data data) {
    TlvReader fields = data.fields();
    return fields.find(Tlv.CONTENT)
        && Arrays.equals(
            data.array(), fields.valueStart(), fields.end(), contentOf(data.name()), 0, payload);
  }

  private byte[] contentOf(Name name) {
    System.arraycopy(
        Longs.toByteArray(name.fingerprint(0)), 0, content, 0, Math.min(Long.BYTES, payload));
    return content;
  }
}
