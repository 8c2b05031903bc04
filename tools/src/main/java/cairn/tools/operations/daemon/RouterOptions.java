package cairn.tools.operations.daemon;

import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.stream.SocketFiles;
import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * The options {@code --router} and {@code --identity}, which every command that talks to a running
 * router has.
 */
public final class RouterOptions {
  @Option(
      names = "--router",
      scope = CommandLine.ScopeType.INHERIT,
      paramLabel = "URI",
      description =
          "The router: unix:///PATH (or just the path), tcp://HOST:PORT or udp://HOST:PORT."
              + " Default: NDN_CLIENT_TRANSPORT, the transport in client.conf, NFD's socket, or the"
              + " one in your runtime folder.")
  private @Nullable String given;

  @Option(
      names = "--identity",
      scope = CommandLine.ScopeType.INHERIT,
      paramLabel = "FILE",
      description =
          "A certificate whose key signs commands to the router, and the Data of 'cairn put'."
              + " Default: CAIRN_IDENTITY.")
  private @Nullable Path certificate;

  private @Nullable FaceUri found;

  /** Reads the identity that signs commands, if the user has named one. */
  public Optional<Identity> identity() {
    return identityFile().map(Identity::read);
  }

  /** Returns the certificate file that the user has named, if any. */
  public Optional<Path> identityFile() {
    return Optional.ofNullable(certificate)
        .or(
            () ->
                Optional.ofNullable(System.getenv("CAIRN_IDENTITY"))
                    .filter(text -> !text.isBlank())
                    .map(Path::of));
  }

  /** Returns the options for this value of {@code --router}; null means that it was left out. */
  public static RouterOptions of(@Nullable String given) {
    RouterOptions options = new RouterOptions();
    options.given = given;
    return options;
  }

  /** The router's address; its protocol is UNIX, TCP or UDP. */
  public FaceUri uri() {
    if (found == null) {
      found = find();
    }
    return found;
  }

  /** A {@link UnixDomainSocketAddress}, or a resolved {@link InetSocketAddress}. */
  public SocketAddress address() {
    try {
      return uri().protocol() == Protocol.UNIX
          ? UnixDomainSocketAddress.of(uri().host())
          : uri().resolve();
    } catch (UnknownHostException e) {
      throw unreachable(e);
    }
  }

  /** Returns the error to show when the router cannot be reached. */
  public FailureException unreachable(IOException cause) {
    return new FailureException(
        "cannot reach a router at "
            + uri()
            + ": "
            + cause.getMessage()
            + "; start one with 'cairn run', or name one with --router",
        cause);
  }

  private FaceUri find() {
    if (given != null) {
      return parse("--router", given);
    }
    Optional<ClientConf.Transport> chosen = ClientConf.find(System.getenv(), Path.of("/"));
    if (chosen.isPresent()) {
      return parse(chosen.get().source(), chosen.get().uri());
    }
    boolean useOwn = !SocketFiles.isLive(SocketFiles.NFD) && Files.exists(SocketFiles.ofUser());
    return FaceUri.unix(useOwn ? SocketFiles.ofUser() : SocketFiles.NFD);
  }

  private static FaceUri parse(String source, String text) {
    boolean isPath = !text.contains("://") && (text.contains("/") || text.endsWith(".sock"));
    FaceUri uri =
        InputException.parsing(
            source, () -> isPath ? FaceUri.unix(Path.of(text)) : FaceUri.parse(text));
    return switch (uri.protocol()) {
      case UNIX, TCP, UDP -> uri;
      case WS, ETHER, DEV ->
          throw new InputException(source + ": use a unix://, tcp:// or udp:// address");
    };
  }
}
