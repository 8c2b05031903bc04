/** The adaptive strategy. */
@Internal
@NullMarked
package cairn.strategies.adaptive;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
