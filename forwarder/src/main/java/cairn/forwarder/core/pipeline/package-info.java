/** The Interest, Data and Nack pipelines, forwarding strategies, and steering. */
@Internal
@NullMarked
package cairn.forwarder.core.pipeline;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
