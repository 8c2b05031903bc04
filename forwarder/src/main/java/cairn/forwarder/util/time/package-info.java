/** The clock and timers that a router is given. */
@Internal
@NullMarked
package cairn.forwarder.util.time;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
