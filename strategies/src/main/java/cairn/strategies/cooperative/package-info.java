/** Strategies that place content across the domain and steer to the nearest copy. */
@Internal
@NullMarked
package cairn.strategies.cooperative;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
