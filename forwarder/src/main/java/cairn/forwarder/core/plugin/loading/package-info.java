/**
 * Finds the installed plug-ins, and checks the settings that a config gives them. Start at {@link
 * Catalogue}. The two forwarding strategies that every router has are here too.
 */
@Internal
@NullMarked
package cairn.forwarder.core.plugin.loading;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
