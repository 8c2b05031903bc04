package cairn.tools.lab.report;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;

/** A histogram of durations, which keeps four significant digits in little memory. */
public final class Durations {
  private final Histogram micros = new Histogram(4);

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  static Durations decode(byte[] encoded) throws DataFormatException {
    Durations durations = new Durations();
    durations.micros.add(Histogram.decodeFromCompressedByteBuffer(ByteBuffer.wrap(encoded), 0));
    return durations;
  }

  @JsonValue
  byte[] encode() {
    ByteBuffer buffer = ByteBuffer.allocate(micros.getNeededByteBufferCapacity());
    return Arrays.copyOf(buffer.array(), micros.encodeIntoCompressedByteBuffer(buffer));
  }

  void add(long nanos) {
    micros.recordValue(nanos / 1000);
  }

  void add(Durations other) {
    micros.add(other.micros);
  }

  public double percentileMillis(double percentile) {
    long value = micros.medianEquivalentValue(micros.getValueAtPercentile(percentile));
    return BigDecimal.valueOf(value, 3).round(new MathContext(4)).doubleValue();
  }
}
