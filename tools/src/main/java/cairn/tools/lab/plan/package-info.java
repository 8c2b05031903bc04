/** Plans a scenario's placement offline, and says what it would achieve. */
@Internal
@NullMarked
package cairn.tools.lab.plan;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
