/** A compact encoding for what strategies send each other. */
@Internal
@NullMarked
package cairn.strategies.messages;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
