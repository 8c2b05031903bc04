/**
 * What the commands share: text tables, progress bars, the log, and the {@code --plugins} option.
 */
@Internal
@NullMarked
package cairn.tools.console;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
