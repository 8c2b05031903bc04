/** The checks on who may command a router. */
@Internal
@NullMarked
package cairn.forwarder.daemon.management.security;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
