/**
 * What the planned strategies have in common on one router: counting requests in rounds, marking
 * the objects to keep, and pinning their packets in the store.
 */
@Internal
@NullMarked
package cairn.strategies.marking;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
