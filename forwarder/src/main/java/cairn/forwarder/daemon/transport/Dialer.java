package cairn.forwarder.daemon.transport;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Persistency;
import java.time.Duration;
import java.util.List;

/** What management needs of a router's sockets. */
public interface Dialer {
  /** Receives the result of opening a face, on the router's thread. */
  interface Outcome {
    void opened(Face face, boolean isNew);

    void failed(String reason);
  }

  /**
   * Finds or makes the face to a UDP, TCP or Ethernet peer, looking its host up off the router's
   * thread.
   */
  void open(FaceUri uri, Persistency persistency, Outcome outcome);

  /** Where the router listens. */
  List<Endpoint> endpoints();

  /** How long an on-demand datagram face may be silent before it is closed; zero means for ever. */
  Duration idleTimeout();
}
