package cairn.forwarder.util.input;

/**
 * A failure that is not the input's fault, such as a port in use or a router that does not answer.
 * Its message is all that the user sees, and the command exits with status 1.
 */
public final class FailureException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public FailureException(String message) {
    super(Words.printable(message));
  }

  public FailureException(String message, Throwable cause) {
    super(Words.printable(message), cause);
  }
}
