/**
 * Measures demand in bounded memory: which objects are requested, how often, and how large they
 * are.
 */
@Internal
@NullMarked
package cairn.strategies.demand;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
