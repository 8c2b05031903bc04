/**
 * Eviction policies, which choose the entry that leaves a full store. {@link EvictionPlugin} lists
 * them.
 */
@Internal
@NullMarked
package cairn.strategies.eviction;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
