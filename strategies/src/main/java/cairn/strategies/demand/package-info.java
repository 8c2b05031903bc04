/** Measures what is asked for, in bounded memory. */
@Internal
@NullMarked
package cairn.strategies.demand;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
