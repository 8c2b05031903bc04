/** The messages of NFD's management protocol, for both the router and its clients. */
@Internal
@NullMarked
package cairn.forwarder.daemon.management.protocol;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
