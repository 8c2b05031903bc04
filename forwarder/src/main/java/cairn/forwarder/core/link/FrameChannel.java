package cairn.forwarder.core.link;

/** The part of a transport that a link service sends its frames through. */
public interface FrameChannel {
  /**
   * Sends or drops the frame, which is valid only during the call. It must not call the router
   * back.
   */
  void send(Frame frame);

  /** While this is true, packets wait in a queue until the transport resumes its face. */
  default boolean isFull() {
    return false;
  }

  /** The bytes that it has accepted and that have not left this host, which show congestion. */
  default long queuedBytes() {
    return 0;
  }

  /** The largest frame that is sure to need no IP fragments. */
  default int pathMtu() {
    return LinkService.NO_MTU;
  }
}
