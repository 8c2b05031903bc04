/**
 * Connects a router's faces to real sockets, on Netty. This package has what all kinds of face
 * share: the {@link EventLoop} that runs the router, addresses, and batched reading and writing.
 * Each kind has a sub-package: {@code udp}, {@code stream} (TCP, Unix and WebSocket) and {@code
 * ethernet}.
 *
 * <p>A new kind of face gets a sub-package with a {@code Transport}, which sends one face's frames
 * and passes those that arrive to {@code Face.receive}, and a {@link Listener} if peers can reach
 * it. It makes its faces with {@link SocketContext#addFace}. Its URI scheme goes in {@link
 * FaceUri}, and its config key in {@code ListenSection}. In the package {@code daemon}, {@code
 * Listeners.listenerFor} opens its listener and {@code Sockets.open} its outgoing faces.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.transport;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
