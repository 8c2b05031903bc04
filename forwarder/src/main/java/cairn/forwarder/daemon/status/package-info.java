/** A router's state as plain values, for {@code cairn ctl} and the monitor. */
@Internal
@NullMarked
package cairn.forwarder.daemon.status;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
