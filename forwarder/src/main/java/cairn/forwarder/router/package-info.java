/**
 * Puts the forwarding core and the domain together as one {@link cairn.forwarder.router.Router}.
 * The daemon gives it sockets, and the lab gives it simulated links.
 */
@Internal
@NullMarked
package cairn.forwarder.router;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
