/**
 * {@code cairn run} and {@code cairn key}, and the options and connection with which the other
 * commands reach a running router.
 */
@Internal
@NullMarked
package cairn.tools.operations.daemon;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
