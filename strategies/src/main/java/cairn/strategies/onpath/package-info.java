/** Strategies that decide on the path that Data takes anyway. */
@Internal
@NullMarked
package cairn.strategies.onpath;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
