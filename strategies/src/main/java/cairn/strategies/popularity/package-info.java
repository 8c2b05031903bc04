/** Strategies that place content along the routing tree by measured popularity. */
@Internal
@NullMarked
package cairn.strategies.popularity;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
