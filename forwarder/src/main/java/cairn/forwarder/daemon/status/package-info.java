/**
 * A router's state as plain values, for {@code cairn ctl} and the monitor. The {@link Inspector}
 * copies it from the tables into the records of {@link Reports}.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.status;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
