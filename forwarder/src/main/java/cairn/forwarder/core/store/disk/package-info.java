/** The store's second tier: a log of large segments on a device, with its index in memory. */
@Internal
@NullMarked
package cairn.forwarder.core.store.disk;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
