/** Request logs as they were recorded: a reader for each format. */
@Internal
@NullMarked
package cairn.tools.lab.trace;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
