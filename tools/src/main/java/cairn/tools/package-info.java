/** The {@code cairn} command. */
@Internal
@NullMarked
package cairn.tools;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
