package cairn.forwarder.daemon.transport.stream;

import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** The file of a router's Unix socket: its default paths, and how it is created. */
public final class SocketFiles {
  /** Where NDN libraries look. */
  public static final Path NFD = Path.of("/run/nfd/nfd.sock");

  /** The longest path that every system accepts for a Unix socket. */
  public static final int MAX_PATH_BYTES = 103;

  // The bits of a file's mode that give its type, and their value for a socket.
  private static final int S_IFMT = 0xf000;
  private static final int S_IFSOCK = 0xc000;

  private SocketFiles() {}

  /** The socket of a router whose user may not write {@link #NFD}. */
  public static Path ofUser() {
    String runtime = System.getenv().getOrDefault("XDG_RUNTIME_DIR", "");
    Path folder =
        runtime.isEmpty() || !Files.isDirectory(Path.of(runtime))
            ? Path.of(System.getProperty("user.home"), ".cairn")
            : Path.of(runtime, "cairn");
    return folder.resolve("nfd.sock");
  }

  /** Whether this user may make the file, and any folders that it needs. */
  public static boolean isCreatable(Path socket) {
    Path folder = socket.toAbsolutePath().getParent();
    while (folder != null && !Files.exists(folder)) {
      folder = folder.getParent();
    }
    return folder != null && Files.isWritable(folder);
  }

  /** Whether something accepts connections there. */
  public static boolean isLive(Path socket) {
    try {
      probe(socket);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static void probe(Path socket) throws IOException {
    try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      // A blocking connect would wait for ever on a stopped router with a full backlog.
      channel.configureBlocking(false);
      channel.connect(UnixDomainSocketAddress.of(socket));
    }
  }

  /** Makes the folder, and removes a socket that a dead process left. Nothing else is removed. */
  static void prepare(Path socket) throws IOException {
    Path folder = socket.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    if (!Files.exists(socket, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    int mode = (Integer) Files.getAttribute(socket, "unix:mode", LinkOption.NOFOLLOW_LINKS);
    if ((mode & S_IFMT) != S_IFSOCK) {
      throw new IOException("a file that is not a socket is in the way");
    }
    try {
      probe(socket);
    } catch (ConnectException refused) {
      Files.delete(socket);
      return;
    }
    throw new IOException("Address already in use");
  }

  /** As with NFD, every user's applications may connect; the folder's mode can narrow that. */
  static void openToAll(Path socket) throws IOException {
    Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-rw-rw-"));
  }
}
