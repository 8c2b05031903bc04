/**
 * TCP, Unix and WebSocket faces. A {@link StreamListener} accepts connections, {@link OutgoingTcp}
 * opens them, and a {@link Connection} carries the frames of each.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.transport.stream;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
