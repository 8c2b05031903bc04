/** The parts that the Content Store needs both in memory and on disk. */
@Internal
@NullMarked
package cairn.forwarder.core.store.common;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
