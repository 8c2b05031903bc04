package cairn.forwarder.packet;

/**
 * Thrown for bytes that break their format. It has no stack trace, because any peer can cause one
 * at line rate.
 */
public final class MalformedPacketException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MalformedPacketException(String cause) {
    super(cause, null, false, false);
  }
}
