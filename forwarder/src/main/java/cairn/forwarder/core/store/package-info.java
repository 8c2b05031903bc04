/** The Content Store. */
@Internal
@NullMarked
package cairn.forwarder.core.store;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
