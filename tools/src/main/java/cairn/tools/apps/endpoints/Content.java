package cairn.tools.apps.endpoints;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.tools.lab.scenario.Workload;
import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import java.time.Duration;
import java.util.Arrays;

/**
 * The Data that producers make. Its content starts with a hash of its name, for consumers to check.
 * An object's version is its size, so that a producer needs no table of sizes. For one thread.
 */
public final class Content {
  private static final long FRESHNESS_MILLIS = Duration.ofDays(365).toMillis();

  /** As long as a digest, and quicker to make. */
  private static final Signer BLANK =
      new Signer() {
        @Override
        public TlvWriter info() {
          return Signer.DIGEST.info();
        }

        @Override
        public byte[] sign(byte[] covered) {
          return new byte[Tlv.DIGEST_SIZE];
        }
      };

  private final int payload;
  private final Signer signer;
  private final boolean hasObjects;
  private final byte[] content;

  /** Every name has a packet of that many bytes. */
  public Content(int payload) {
    this(payload, false, Signer.DIGEST);
  }

  private Content(int payload, boolean hasObjects, Signer signer) {
    this.signer = signer;
    this.payload = payload;
    this.hasObjects = hasObjects;
    this.content = new byte[payload];
  }

  public static Content of(Workload workload) {
    return new Content(workload.payload(), workload.fetchesSegments(), Signer.DIGEST);
  }

  /** For Data that never leaves the process, where nothing checks a digest. */
  public static Content unsigned(Workload workload) {
    return new Content(workload.payload(), workload.fetchesSegments(), BLANK);
  }

  public byte[] encode(Name name) {
    DataBuilder data = new DataBuilder(name).freshnessMillis(FRESHNESS_MILLIS).signedBy(signer);
    long size = objectSizeIn(name);
    if (size >= 0) {
      data.finalSegment(Math.max(0, size - 1) / payload);
    }
    int length = lengthOf(name, size);
    byte[] whole = contentOf(name);
    return data.content(length == payload ? whole : Arrays.copyOf(whole, length)).encode();
  }

  public boolean isRight(Data data) {
    TlvReader fields = data.fields();
    Name name = data.name();
    return fields.find(Tlv.CONTENT)
        && Arrays.equals(
            data.array(),
            fields.valueStart(),
            fields.end(),
            contentOf(name),
            0,
            lengthOf(name, objectSizeIn(name)));
  }

  /** Negative if the name is not that of an object's segment. */
  private long objectSizeIn(Name name) {
    return hasObjects && Segments.numberOf(name) >= 0
        ? Segments.versionOf(name.prefix(name.size() - 1))
        : -1;
  }

  private int lengthOf(Name name, long objectSize) {
    if (objectSize < 0) {
      return payload;
    }
    long left = objectSize - LongMath.saturatedMultiply(Segments.numberOf(name), payload);
    return (int) Math.max(0, Math.min(payload, left));
  }

  private byte[] contentOf(Name name) {
    System.arraycopy(
        Longs.toByteArray(name.fingerprint(0)), 0, content, 0, Math.min(Long.BYTES, payload));
    return content;
  }
}
