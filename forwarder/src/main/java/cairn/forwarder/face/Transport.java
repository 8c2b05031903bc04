package cairn.forwarder.face;

/**
 * Carries a face's frames. It hands what arrives to {@link Face#receive}, on the router's thread.
 */
public interface Transport {
  /**
   * Sends or drops the frame, which is valid only during the call. It must not call the router
   * back.
   */
  void send(Frame frame);

  /** Bytes accepted and not yet written, from which the face judges congestion. */
  default long queuedBytes() {
    return 0;
  }

  /** Called once, when the face closes. */
  default void close() {}
}
