/** {@code cairn ctl}: looks at and changes a running router. */
@Internal
@NullMarked
package cairn.tools.operations.ctl;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
