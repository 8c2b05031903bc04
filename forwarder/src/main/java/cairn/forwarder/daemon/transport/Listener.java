package cairn.forwarder.daemon.transport;

/** An open socket that peers reach the router by. */
interface Listener {
  void close();
}
