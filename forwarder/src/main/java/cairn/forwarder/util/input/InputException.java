package cairn.forwarder.util.input;

/** Bad input from a user. Its message is all that they see, and the command exits with status 2. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(Words.printable(message));
  }

  /** The cause should end with the likely fix. A line of 0 means the file as a whole. */
  public InputException(String file, long line, String cause) {
    this(file + (line > 0 ? ":" + line : "") + ": " + cause);
  }
}
