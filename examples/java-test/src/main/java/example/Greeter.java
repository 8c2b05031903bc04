package example;

import java.io.IOException;
import java.io.UncheckedIOException;
import net.named_data.jndn.Data;
import net.named_data.jndn.Face;
import net.named_data.jndn.Name;
import net.named_data.jndn.security.SecurityException;
import net.named_data.jndn.util.Blob;

/** A producer that answers /hello/NAME with a greeting. It uses only jndn, and signs nothing. */
public final class Greeter {
  private Greeter() {}

  public static void serve(Face face) throws IOException, SecurityException {
    face.registerPrefix(
        new Name("/hello"),
        (prefix, interest, from, id, filter) -> answer(from, interest.getName()),
        prefix -> System.err.println("cannot register " + prefix));
  }

  private static void answer(Face face, Name name) {
    try {
      face.putData(new Data(name).setContent(new Blob("Hello, " + name.get(1).toEscapedString())));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
