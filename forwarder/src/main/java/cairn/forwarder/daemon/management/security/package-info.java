/** Decides who may give which command, and refuses signed commands that are replayed. */
@Internal
@NullMarked
package cairn.forwarder.daemon.management.security;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
