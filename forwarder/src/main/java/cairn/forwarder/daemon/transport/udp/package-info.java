/**
 * UDP faces. A {@link UdpChannel} is one listening port, and has a {@link UdpPeer} for each remote
 * address. A {@link MulticastChannel} is one face for a whole group.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.transport.udp;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
