/**
 * A router on a real host. {@link Daemon} starts it from a config, reloads it and stops it. {@link
 * RunningRouter} joins the forwarding core to its {@link Sockets} and to management, and the
 * classes named {@code Configured...} each keep one part of the router in line with the config.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
