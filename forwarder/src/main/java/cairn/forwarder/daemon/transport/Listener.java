package cairn.forwarder.daemon.transport;

/** An open socket at which peers can reach the router. */
public interface Listener {
  void close();
}
