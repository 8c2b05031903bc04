/**
 * The guard that stands between a router and the code of its plug-ins. The package {@code loading}
 * finds plug-ins and checks their settings, and {@code hosting} runs them.
 */
@Internal
@NullMarked
package cairn.forwarder.core.plugin;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
