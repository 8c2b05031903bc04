/** Hash routing. */
@Internal
@NullMarked
package cairn.strategies.hashing;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
