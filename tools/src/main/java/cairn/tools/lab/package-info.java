/** Runs whole networks of real routers in one process, to compare strategies. */
@Internal
@NullMarked
package cairn.tools.lab;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
