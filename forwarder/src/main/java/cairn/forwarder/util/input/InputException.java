package cairn.forwarder.util.input;

import java.nio.file.Path;
import java.util.function.Supplier;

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

  /** A fault of a file or folder as a whole. */
  public InputException(Path file, String cause) {
    this(file + ": " + cause);
  }

  /**
   * Returns what a parser returns, and turns its {@link IllegalArgumentException} into bad input.
   *
   * @param place the option or variable that gave the text; empty if the message need not name it
   */
  public static <T> T parsing(String place, Supplier<T> parser) {
    try {
      return parser.get();
    } catch (IllegalArgumentException e) {
      throw new InputException((place.isEmpty() ? "" : place + ": ") + e.getMessage());
    }
  }
}
