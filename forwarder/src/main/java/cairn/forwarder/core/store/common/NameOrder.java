package cairn.forwarder.core.store.common;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import java.util.Arrays;

/**
 * The order in which both tiers prefer the names that match a CanBePrefix Interest. A name comes
 * before the longer names under it. Otherwise the first component that differs decides: versions
 * come first, the highest first; then segments, the lowest first; then all other components, in a
 * fixed order that puts the higher of two short counters first.
 */
public final class NameOrder {
  /** A rank above that of any component. */
  public static final long FIRST = Long.MAX_VALUE;

  /** The older naming convention puts these bytes before the number in a generic component. */
  private static final int SEGMENT_MARKER = 0x00;

  private static final int VERSION_MARKER = 0xfd;

  /** Segments and other components each have half of the negative ranks. */
  private static final long HALF = (1L << 62) - 1;

  private NameOrder() {}

  /** The rank of one component of a name. A higher rank is preferred. */
  public static long rank(Name name, int index) {
    return rank(name.value(), name.at(index));
  }

  private static long rank(byte[] bytes, TlvReader component) {
    int type = component.type();
    int from = component.valueStart();
    int end = component.end();
    if (type == Tlv.GENERIC && isNumberLength(end - from - 1)) {
      int marker = bytes[from] & 0xff;
      type = marker == VERSION_MARKER ? Tlv.VERSION : marker == SEGMENT_MARKER ? Tlv.SEGMENT : type;
      from += type == Tlv.GENERIC ? 0 : 1;
    }
    if ((type == Tlv.VERSION || type == Tlv.SEGMENT) && isNumberLength(end - from)) {
      long number = digits(0, 256, bytes, from, end);
      return type == Tlv.VERSION ? atMost(FIRST - 1, number) : -1 - atMost(HALF, number);
    }
    // In base 257, a short value keeps its order and a long one is hashed.
    return Long.MIN_VALUE + (digits(type, 257, bytes, from, end) & HALF);
  }

  private static boolean isNumberLength(int length) {
    return length <= Long.BYTES && Integer.bitCount(length) == 1;
  }

  private static long digits(long start, int base, byte[] bytes, int from, int to) {
    long number = start;
    for (int i = from; i < to; i++) {
      number = number * base + (bytes[i] & 0xff);
    }
    return number;
  }

  private static long atMost(long limit, long unsigned) {
    return Long.compareUnsigned(unsigned, limit) > 0 ? limit : unsigned;
  }

  /** Is negative if {@code a} is preferred, and 0 only if the names are equal. */
  public static int compare(Name a, Name b) {
    return compare(a.value(), 0, a.byteSize(), b.value(), 0, b.byteSize());
  }

  /** Compares two names that are given as their encoded components. */
  public static int compare(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    int common = Arrays.mismatch(a, aFrom, aTo, b, bFrom, bTo);
    if (common < 0 || common == Math.min(aTo - aFrom, bTo - bFrom)) {
      return (aTo - aFrom) - (bTo - bFrom);
    }
    TlvReader ofA = new TlvReader(a, aFrom, aTo);
    do {
      ofA.next();
    } while (ofA.end() <= aFrom + common);
    TlvReader ofB = new TlvReader(b, bFrom + ofA.start() - aFrom, bTo);
    ofB.next();
    int byRank = Long.compare(rank(b, ofB), rank(a, ofA));
    return byRank == 0 ? Byte.compareUnsigned(b[bFrom + common], a[aFrom + common]) : byRank;
  }
}
