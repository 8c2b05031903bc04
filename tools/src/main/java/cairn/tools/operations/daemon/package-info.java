/** The commands that run a router, and the way that the other commands find one. */
@Internal
@NullMarked
package cairn.tools.operations.daemon;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
