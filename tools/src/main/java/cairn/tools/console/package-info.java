/** What commands share in talking to a terminal. */
@Internal
@NullMarked
package cairn.tools.console;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
