/**
 * Readvertising: passing a router's prefixes on to the NLSR on its host, or to the hub that it is
 * attached to. A {@link ReadvertiseDestination} says what should be registered there, and a {@link
 * Registrar} sends the commands that make it so.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.readvertise;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
