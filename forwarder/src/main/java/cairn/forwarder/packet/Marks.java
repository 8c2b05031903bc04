package cairn.forwarder.packet;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.Stable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Up to eight numbers that a strategy attaches to a packet for the next router. Small non-negative
 * ones take the least room. They are absent when the packet came from an application, from NFD, or
 * from a router that runs another strategy.
 */
@Stable
public final class Marks {
  public static final int MAX_COUNT = 8;
  public static final Marks NONE = new Marks(new long[0]);

  private final long[] values;

  private Marks(long[] values) {
    this.values = values;
  }

  public static Marks of(long... values) {
    checkArgument(values.length <= MAX_COUNT, "a packet carries at most %s marks", MAX_COUNT);
    return new Marks(values.clone());
  }

  public int count() {
    return values.length;
  }

  public boolean isEmpty() {
    return values.length == 0;
  }

  /** The number at that place, or 0 if there is none. */
  public long get(int index) {
    return index < values.length ? values[index] : 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Marks marks && Arrays.equals(values, marks.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return Arrays.toString(values);
  }
}
