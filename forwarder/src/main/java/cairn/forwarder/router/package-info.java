/** A router's parts, put together. */
@Internal
@NullMarked
package cairn.forwarder.router;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
