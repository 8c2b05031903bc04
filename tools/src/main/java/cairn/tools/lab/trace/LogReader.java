package cairn.tools.lab.trace;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the requests of a log in one format, in the order of its lines. */
public interface LogReader {
  /**
   * The next request, or null at the end.
   *
   * @throws IllegalArgumentException with the cause, for a broken line; the next can still be read
   */
  @Nullable LoggedRequest next();

  /** Whether each request says at which router it arises. */
  default boolean namesRouters() {
    return false;
  }

  /** Tells what was assumed or left out so far. */
  void note(Consumer<String> notes);
}
