/** Eviction policies. */
@Internal
@NullMarked
package cairn.strategies.eviction;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
