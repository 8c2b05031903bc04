package cairn.tools.lab.text;

/** A value that can be read in two ways. The doubt is about its whole column, not just its row. */
public final class AmbiguousException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public AmbiguousException(String message) {
    super(message);
  }
}
