/** A router on real sockets, set up from a config file that it can read again while it runs. */
@Internal
@NullMarked
package cairn.forwarder.daemon;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
