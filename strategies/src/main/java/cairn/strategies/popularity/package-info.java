/**
 * Strategies that place content along the routing tree by measured popularity. Start at {@link
 * TreeStrategy}.
 */
@Internal
@NullMarked
package cairn.strategies.popularity;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
