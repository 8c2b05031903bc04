/** A router's limits, and the counters and warnings that show what it does and what it drops. */
@Internal
@NullMarked
package cairn.forwarder.util.accounting;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
