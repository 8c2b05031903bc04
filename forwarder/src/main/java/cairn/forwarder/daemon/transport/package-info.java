/**
 * Connects a router's faces to real sockets, on Netty. This package has what all kinds of face
 * share: the {@link EventLoop} that runs the router, addresses, and batched reading and writing.
 * Each kind has a sub-package: {@code udp}, {@code stream} (TCP, Unix and WebSocket) and {@code
 * ethernet}.
 *
 * <p>"Add a kind of face" in docs/architecture.md lists the steps for a new one.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.transport;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
