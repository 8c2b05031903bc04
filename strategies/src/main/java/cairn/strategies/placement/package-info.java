/** The placement algorithms as pure functions: demand and network in, placement out. */
@Internal
@NullMarked
package cairn.strategies.placement;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
