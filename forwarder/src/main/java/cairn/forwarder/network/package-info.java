/** A domain as its network file describes it, and the shortest paths through it. */
@Internal
@NullMarked
package cairn.forwarder.network;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
