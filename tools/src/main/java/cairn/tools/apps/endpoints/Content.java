package cairn.tools.apps.endpoints;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.tools.lab.scenario.RecordedContent;
import cairn.tools.lab.scenario.Workload;
import com.google.common.math.LongMath;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Data that a scenario's producers make. Its content starts with a hash of its name, for
 * consumers to check, and a {@link Stamp} follows if there is room. An object's version is its
 * size, so that a producer needs no table of sizes. Only one thread may use it.
 */
public final class Content {

  private static final int NONCE_AT = 2 * Long.BYTES;
  private static final int STAMP_END = NONCE_AT + Integer.BYTES;

  /** When a Data left its producer, on this process's clock, and the nonce that asked for it. */
  record Stamp(long leftAt, int nonce) {}

  /** A stand-in for a digest, which has the same size and costs nothing to make. */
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
  private final long freshnessMillis;
  private final long clockOffset;

  /** Content is padded to this length, so that every Data has a stamp if its age matters. */
  private final int minLength;

  private final @Nullable RecordedContent recorded;
  private final byte[] content;

  /** Gives every name a packet of that many bytes. */
  public Content(int payload) {
    this(payload, false, Workload.LONG_FRESHNESS, 0, Signer.DIGEST, 0, null);
  }

  private Content(
      int payload,
      boolean hasObjects,
      Duration freshness,
      int minLength,
      Signer signer,
      long clockOffset,
      @Nullable RecordedContent recorded) {
    this.recorded = recorded;
    this.signer = signer;
    this.payload = payload;
    this.hasObjects = hasObjects;
    this.freshnessMillis = freshness.toMillis();
    this.minLength = minLength;
    this.clockOffset = clockOffset;
    this.content = new byte[recorded == null ? Math.max(payload, STAMP_END) : Tlv.MAX_PACKET_SIZE];
  }

  /** Adding {@code clockOffset} to this process's clock gives a time that all hosts share. */
  public static Content of(Workload workload, long clockOffset) {
    return of(workload, Signer.DIGEST, clockOffset);
  }

  /** Returns content without real digests, for Data that never leaves the process. */
  public static Content unsigned(Workload workload) {
    return of(workload, BLANK, 0);
  }

  private static Content of(Workload workload, Signer signer, long clockOffset) {
    boolean ages = workload.freshness().isPresent() || workload.updates().isPresent();
    return new Content(
        workload.payload(),
        workload.fetchesSegments(),
        workload.freshness().orElse(Workload.LONG_FRESHNESS),
        ages ? STAMP_END : 0,
        signer,
        clockOffset,
        workload.recordedContent().orElse(null));
  }

  /** Returns the Data of that name, with no stamp. */
  public byte[] encode(Name name) {
    return encode(name, 0, 0);
  }

  /** Returns the answer to an Interest, which leaves the producer at that time. */
  public byte[] answer(Interest interest, long leavesAt) {
    return answer(interest, interest.name(), leavesAt);
  }

  /** The same, where the Data's name may be longer than the Interest's. */
  public byte[] answer(Interest interest, Name name, long leavesAt) {
    // One is added because 0 stands for no stamp.
    return encode(name, sharedTime(leavesAt) + 1, interest.nonce());
  }

  private byte[] encode(Name name, long time, int nonce) {
    DataBuilder data = new DataBuilder(name).freshnessMillis(freshnessMillis).signedBy(signer);
    long size = objectSizeIn(name);
    if (recorded != null) {
      recorded.describe(name, data);
    } else if (size >= 0) {
      data.finalSegment(Math.max(0, size - 1) / payload);
    }
    int length = lengthOf(name, size);
    byte[] whole = length < STAMP_END ? contentOf(name, 0, 0) : contentOf(name, time, nonce);
    return data.content(length == whole.length ? whole : Arrays.copyOf(whole, length)).encode();
  }

  long sharedTime(long time) {
    return time + clockOffset;
  }

  /** Returns null if the Data has no stamp. */
  @Nullable Stamp stampOf(Data data) {
    TlvReader fields = data.fields();
    if (!fields.find(Tlv.CONTENT) || fields.length() < STAMP_END) {
      return null;
    }
    ByteBuffer bytes = ByteBuffer.wrap(data.array());
    long time = bytes.getLong(fields.valueStart() + Long.BYTES);
    return time == 0
        ? null
        : new Stamp(time - 1 - clockOffset, bytes.getInt(fields.valueStart() + NONCE_AT));
  }

  /** Whether the content is that of the Data's name, whatever its stamp. */
  public boolean isRight(Data data) {
    TlvReader fields = data.fields();
    Name name = data.name();
    int length = lengthOf(name, objectSizeIn(name));
    if (!fields.find(Tlv.CONTENT) || fields.length() != length) {
      return false;
    }
    byte[] expected = contentOf(name, 0, 0);
    if (length >= STAMP_END) {
      System.arraycopy(
          data.array(),
          fields.valueStart() + Long.BYTES,
          expected,
          Long.BYTES,
          STAMP_END - Long.BYTES);
    }
    return Arrays.equals(data.array(), fields.valueStart(), fields.end(), expected, 0, length);
  }

  /** Returns the size of the object that the name is a segment of, or a negative number. */
  private long objectSizeIn(Name name) {
    return hasObjects && name.segment() >= 0
        ? Segments.versionOf(name.prefix(name.size() - 1))
        : -1;
  }

  private int lengthOf(Name name, long objectSize) {
    if (recorded != null) {
      return recorded.contentBytesOf(name);
    } else if (objectSize < 0) {
      return Math.max(minLength, payload);
    }
    long left = objectSize - LongMath.saturatedMultiply(name.segment(), payload);
    return (int) Math.max(minLength, Math.min(payload, left));
  }

  private byte[] contentOf(Name name, long time, int nonce) {
    ByteBuffer.wrap(content).putLong(name.fingerprint(0)).putLong(time).putInt(nonce);
    return content;
  }
}
