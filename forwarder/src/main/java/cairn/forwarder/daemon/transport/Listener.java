package cairn.forwarder.daemon.transport;

/** An open socket at which peers can reach the router. */
public interface Listener {
  void close();

  /** Whether its interface was removed and made again, so that it must be opened again to work. */
  default boolean isStale() {
    return false;
  }
}
