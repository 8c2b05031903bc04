/** Passes a router's prefixes on to NLSR or to a hub. */
@Internal
@NullMarked
package cairn.forwarder.daemon.readvertise;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
