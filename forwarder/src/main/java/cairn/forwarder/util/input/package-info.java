/** Files and values as people write them, and errors that name their place and cause. */
@Internal
@NullMarked
package cairn.forwarder.util.input;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
