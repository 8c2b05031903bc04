/** Turns NFD's config into Cairn's. */
@Internal
@NullMarked
package cairn.tools.operations.nfdconf;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
