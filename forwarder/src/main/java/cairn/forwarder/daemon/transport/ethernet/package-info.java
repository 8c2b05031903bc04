/** Ethernet faces, to single peers and to multicast groups, on Linux's raw sockets. */
@Internal
@NullMarked
package cairn.forwarder.daemon.transport.ethernet;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
