/**
 * The forwarder's tables, as in NFD: the PIT with its dead nonce list, the FIB, and the RIB from
 * which the FIB is derived. The Content Store has a package of its own.
 */
@Internal
@NullMarked
package cairn.forwarder.core.table;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
