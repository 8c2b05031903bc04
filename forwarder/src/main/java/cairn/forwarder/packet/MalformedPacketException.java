package cairn.forwarder.packet;

/** Bytes that break their format. It has no stack trace, as any peer can cause one at line rate. */
public final class MalformedPacketException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MalformedPacketException(String cause) {
    super(cause, null, false, false);
  }
}
