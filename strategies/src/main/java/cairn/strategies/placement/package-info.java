/**
 * The placement algorithms, as pure functions from a {@link Problem} to a {@link Placement}. Both
 * {@code cairn plan} and the running strategies call them. {@link Algorithm} lists them.
 */
@Internal
@NullMarked
package cairn.strategies.placement;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
