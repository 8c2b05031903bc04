package cairn.forwarder.daemon.transport;

/** An open socket that peers reach the router by. */
public interface Listener {
  void close();
}
