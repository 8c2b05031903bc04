package cairn.tools.lab.topology;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A link as a file gives it, between two nodes' ids.
 *
 * @param bandwidth in bits a second; 0 if unknown
 * @param queue in packets; 0 if unknown
 */
record ImportedEdge(
    String a,
    String b,
    @Nullable Duration delay,
    @Nullable Double weight,
    long bandwidth,
    int queue) {
  ImportedEdge(String a, String b, @Nullable Duration delay, @Nullable Double weight) {
    this(a, b, delay, weight, 0, 0);
  }
}
