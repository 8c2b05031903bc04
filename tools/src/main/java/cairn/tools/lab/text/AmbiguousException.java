package cairn.tools.lab.text;

/**
 * Reports a value that can be read in two ways. The doubt concerns its whole column, so a reader
 * must stop instead of skipping the row.
 */
public final class AmbiguousException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public AmbiguousException(String message) {
    super(message);
  }
}
