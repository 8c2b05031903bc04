package cairn.forwarder.router;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;

/** The version of Cairn that is running. */
public final class Version {
  private Version() {}

  public static String current() {
    try {
      return Resources.toString(Resources.getResource(Version.class, "version.txt"), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
