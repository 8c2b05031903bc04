/** Sockets, on Netty, and the event loop that owns a running router. */
@Internal
@NullMarked
package cairn.forwarder.daemon.transport;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
