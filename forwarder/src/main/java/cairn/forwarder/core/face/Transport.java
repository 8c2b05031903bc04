package cairn.forwarder.core.face;

import cairn.forwarder.core.link.FrameChannel;

/**
 * Carries the frames of one face, as a socket or an in-memory link does.
 *
 * <p>A new kind of face is a new implementation of this interface. In the daemon, make its face
 * with {@code SocketContext.addFace}, which applies the configured options. Give each frame that
 * arrives to {@link Face#receive}, on the router's thread. The transports for real sockets are in
 * {@code daemon.transport}.
 */
public interface Transport extends FrameChannel {
  /** Tells the transport which face it carries, before any frame is sent or received. */
  default void attach(Face face) {}

  /** Whether it is a connection that this router opened, which thus leads to another forwarder. */
  default boolean isOutgoingConnection() {
    return false;
  }

  /** Stops reading frames from the peer, or starts again. */
  default void setReading(boolean reading) {}

  /** Is called once, when the face no longer needs the transport. */
  default void close() {}
}
