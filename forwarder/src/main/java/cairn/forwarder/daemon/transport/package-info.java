/**
 * Connects a router's faces to real sockets, on Netty. This package has what all kinds of face
 * share: the {@link EventLoop} that runs the router, addresses, and batched reading and writing.
 * Each kind has a sub-package: {@code udp}, {@code stream} (TCP, Unix and WebSocket) and {@code
 * ethernet}.
 *
 * <p>To add a kind of face:
 *
 * <ol>
 *   <li>Write a sub-package with a {@code Transport}, which sends one face's frames and passes
 *       those that arrive to {@code Face.receive}, and a {@link Listener} if peers can reach it.
 *       Make its faces with {@link SocketContext#addFace}. Their {@code FaceSpec} says whether they
 *       are local, and whether they have an MTU.
 *   <li>Add its scheme to {@link FaceUri.Protocol}. The compiler then points to each switch that
 *       needs a case: how its URI is read and written, whether it can be dialled, {@code
 *       Listeners.listenerFor}, {@code Sockets.open}, and the tools' {@code RouterOptions}. The
 *       command {@code faces/create} and the config's {@code routes} follow from those.
 *   <li>If it listens, give it a key in {@code ListenSection}.
 *   <li>If it is to link the routers of a domain, add it to {@code LinkOptions.Transport}, {@code
 *       DomainLinks} and {@code Sockets.openLink}. If NFD has it too, translate it in the tools'
 *       {@code FaceSystem} and {@code NfdcScript}. The compiler does not find these.
 *   <li>Give the sub-package a row in docs/architecture.md, and describe the face in the manual.
 * </ol>
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.transport;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
