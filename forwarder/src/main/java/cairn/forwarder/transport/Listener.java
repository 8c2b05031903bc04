package cairn.forwarder.transport;

/** An open socket that peers reach the router by. */
interface Listener {
  void close();
}
