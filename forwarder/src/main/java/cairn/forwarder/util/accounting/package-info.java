/** A router's limits, and the counters and logs that show when it meets them. */
@Internal
@NullMarked
package cairn.forwarder.util.accounting;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
