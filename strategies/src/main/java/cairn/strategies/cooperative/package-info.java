/**
 * Strategies that place content across a whole domain and steer misses to the nearest copy. Start
 * at {@link CoordinatedStrategy}; the algorithms themselves are in the package {@code placement}.
 */
@Internal
@NullMarked
package cairn.strategies.cooperative;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
