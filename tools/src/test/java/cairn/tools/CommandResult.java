package cairn.tools;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** What a {@code cairn} command printed and returned, run in the test's own process. */
public record CommandResult(int status, String out, String err) {
  public static CommandResult cairn(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Stream.of(arguments).map(Object::toString).toArray(String[]::new);
    int status = Cairn.run(new PrintWriter(out), new PrintWriter(err), words);
    return new CommandResult(status, out.toString(), err.toString());
  }
}
