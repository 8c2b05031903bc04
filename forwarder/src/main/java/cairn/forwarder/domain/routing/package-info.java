/**
 * Turns the link-state database into what forwarding needs: the paths between routers, the table of
 * where each prefix leaves the domain, and the domain's routes in the RIB.
 */
@Internal
@NullMarked
package cairn.forwarder.domain.routing;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
