/** The command that lists what is installed. */
@Internal
@NullMarked
package cairn.tools.operations.catalogue;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
