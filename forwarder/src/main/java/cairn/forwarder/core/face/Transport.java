package cairn.forwarder.core.face;

/**
 * Carries a face's frames. It hands what arrives to {@link Face#receive}, on the router's thread.
 */
public interface Transport {
  /**
   * Sends or drops the frame, which is valid only during the call. It must not call the router
   * back.
   */
  void send(Frame frame);

  /** While this is true packets wait in the face, until the transport calls {@link Face#resume}. */
  default boolean isFull() {
    return false;
  }

  /** Bytes accepted that have not left this host, from which the face judges congestion. */
  default long queuedBytes() {
    return 0;
  }

  /** The largest frame that is sure to need no IP fragments. */
  default int pathMtu() {
    return FaceSpec.UNLIMITED;
  }

  /** Whether it is a connection that this router opened, which thus leads to another forwarder. */
  default boolean isOutgoingConnection() {
    return false;
  }

  /** Stops taking frames from the peer, or starts again. */
  default void setReading(boolean reading) {}

  /** Names the face that it carries from now on, before any frame is sent or received. */
  default void attach(Face face) {}

  /** Called once, when the face has done with it. */
  default void close() {}
}
