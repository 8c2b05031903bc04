package cairn.tools.operations.daemon;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the router that the user has chosen for all NDN programs. It follows ndn-cxx, so that
 * Cairn's commands talk to the same router as {@code nfdc}.
 */
final class ClientConf {
  private static final String VARIABLE = "NDN_CLIENT_TRANSPORT";

  /** A router's address, and the variable or the file and line that gave it. */
  record Transport(String source, String uri) {}

  private ClientConf() {}

  /** The variable hides the files even if it is empty, and the first file hides the others. */
  static Optional<Transport> find(Map<String, String> environment, Path root) {
    String uri = environment.get(VARIABLE);
    Optional<Transport> found =
        uri != null
            ? Optional.of(new Transport(VARIABLE, uri))
            : Stream.concat(
                    Stream.ofNullable(environment.get("HOME")).map(home -> Path.of(home, ".ndn")),
                    Stream.of("usr/local/etc/ndn", "etc/ndn").map(root::resolve))
                .map(folder -> folder.resolve("client.conf"))
                .filter(Files::exists)
                .findFirst()
                .flatMap(ClientConf::read);
    return found.filter(transport -> !transport.uri().isBlank());
  }

  /** Reads an INI file, in which only the keys before the first section count. */
  private static Optional<Transport> read(Path file) {
    List<String> lines = TextFiles.read(file).lines().map(String::strip).toList();
    for (int i = 0; i < lines.size() && !lines.get(i).startsWith("["); i++) {
      String line = lines.get(i);
      if (line.isEmpty() || line.startsWith(";") || line.startsWith("#")) {
        continue;
      }
      int equals = line.indexOf('=');
      if (equals < 0) {
        throw new InputException(
            file.toString(), i + 1, "write KEY=VALUE, such as transport=unix:///run/nfd/nfd.sock");
      }
      if (line.substring(0, equals).strip().equals("transport")) {
        return Optional.of(new Transport(file + ":" + (i + 1), line.substring(equals + 1).strip()));
      }
    }
    return Optional.empty();
  }
}
