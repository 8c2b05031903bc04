/** The PIT, FIB, RIB and dead nonces. */
@Internal
@NullMarked
package cairn.forwarder.core.table;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
