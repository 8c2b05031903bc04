/**
 * The clock and timers that a router is given. {@link Scheduler} is the interface, and {@link
 * VirtualScheduler} implements it for the lab and for tests.
 */
@Internal
@NullMarked
package cairn.forwarder.util.time;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
