/** Finds the installed plug-ins and resolves what a config says of them. */
@Internal
@NullMarked
package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
