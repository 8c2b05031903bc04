package cairn.tools.lab.scenario;

import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import com.google.common.primitives.Ints;
import java.util.HashMap;
import java.util.Map;

/**
 * The size, freshness and last segment of the Data that routers have logged, from which the lab's
 * producers make the same packets. A segment that nobody requested, and that a strategy prefetches,
 * is taken to be like the largest of its object. Once it is filled, any thread may read it.
 */
public final class RecordedContent {
  /** About what a lab's Data takes besides its name and content. */
  private static final int OVERHEAD = 62;

  /** No Data of the lab takes more than this besides its name and content. */
  private static final int MAX_OVERHEAD = 100;

  private record Shape(int size, long freshnessMillis, long lastSegment) {
    Shape merge(Shape later) {
      return new Shape(
          Math.max(size, later.size),
          later.freshnessMillis,
          Math.max(lastSegment, later.lastSegment));
    }
  }

  private static final Shape UNKNOWN = new Shape(0, 0, -1);

  private final Map<Name, Shape> packets = new HashMap<>();
  private final Map<Name, Shape> objects = new HashMap<>();
  private long bytes;
  private long answers;

  /** Notes an answer of that many bytes. Its last segment is -1 if it is not known. */
  public void add(Name name, int size, long freshnessMillis, long lastSegment) {
    Shape shape = new Shape(size, freshnessMillis, lastSegment);
    packets.put(name, shape);
    if (name.segment() >= 0) {
      objects.merge(objectOf(name), shape, Shape::merge);
    }
    bytes += size;
    answers++;
  }

  /** The mean length of the answers. */
  public int meanBytes() {
    return (int) Math.max(1, bytes / Math.max(1, answers));
  }

  /** Gives the Data of that name its FreshnessPeriod and FinalBlockId. */
  public void describe(Name name, DataBuilder data) {
    data.freshnessMillis(shapeOf(name).freshnessMillis);
    long lastSegment = shapeOfObject(name).lastSegment;
    if (lastSegment >= 0) {
      data.finalSegment(lastSegment);
    }
  }

  /** The content that makes the Data of that name as long as it was. */
  public int contentBytesOf(Name name) {
    int most = Math.max(0, Tlv.MAX_PACKET_SIZE - MAX_OVERHEAD - name.byteSize());
    return Ints.constrainToRange(shapeOf(name).size - OVERHEAD - name.byteSize(), 0, most);
  }

  private Shape shapeOf(Name name) {
    Shape shape = packets.get(name);
    return shape == null ? shapeOfObject(name) : shape;
  }

  private Shape shapeOfObject(Name name) {
    return name.segment() < 0 ? UNKNOWN : objects.getOrDefault(objectOf(name), UNKNOWN);
  }

  /** The name without its segment number, so that each version counts as an object. */
  public static Name objectOf(Name name) {
    return name.segment() < 0 ? name : name.prefix(name.size() - 1);
  }
}
