package cairn.forwarder.daemon.transport.linux;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.stream.IntStream;
import jdk.net.ExtendedSocketOptions;
import jdk.net.UnixDomainPrincipal;

/**
 * Asks the kernel who is at the other end of a Unix socket. An operator is a process that runs as
 * root, as the router's user, or in the router's group.
 */
public final class PeerCredentials {
  private static final int SOL_SOCKET = 1;
  private static final int SO_PEERCRED = 17;
  private static final int SO_PEERGROUPS = 59;

  // SO_PEERCRED gives three numbers: the process, the user and the group.
  private static final int UCRED_FIELDS = 3;
  private static final int USER = 1;
  private static final int GROUP = 2;

  private static final int ROOT = 0;
  private static final int NO_ID = -1;
  private static final int MAX_GROUPS = 1024;

  private PeerCredentials() {}

  /** Whether a connection that {@code server} accepted at {@code file} comes from an operator. */
  public static boolean isOperator(Channel connection, Channel server, Path file) {
    Socket peer = LinuxSockets.socketOf(connection);
    Socket own = LinuxSockets.socketOf(server);
    try {
      return (peer == null || own == null)
          ? isOperatorOnNio(connection, file)
          : isOperatorOnEpoll(peer, own);
    } catch (IOException | ChannelException e) {
      return false;
    }
  }

  private static boolean isOperatorOnEpoll(Socket connection, Socket server) throws IOException {
    // A listening socket gives the credentials of the process that listens.
    IntBuffer own = option(server, SO_PEERCRED, UCRED_FIELDS);
    IntBuffer peer = option(connection, SO_PEERCRED, UCRED_FIELDS);
    if (peer.get(USER) == ROOT
        || peer.get(USER) == own.get(USER)
        || peer.get(GROUP) == own.get(GROUP)) {
      return true;
    }
    IntBuffer groups = option(connection, SO_PEERGROUPS, MAX_GROUPS);
    return IntStream.range(0, MAX_GROUPS).anyMatch(i -> groups.get(i) == own.get(GROUP));
  }

  /** Java's own sockets do not tell supplementary groups, so only the primary one counts here. */
  private static boolean isOperatorOnNio(Channel connection, Path file) throws IOException {
    UnixDomainPrincipal peer =
        connection.config().getOption(NioChannelOption.of(ExtendedSocketOptions.SO_PEERCRED));
    PosixFileAttributes own = Files.readAttributes(file, PosixFileAttributes.class);
    return peer != null
        && (peer.user().getName().equals("root")
            || peer.user().equals(own.owner())
            || peer.group().equals(own.group()));
  }

  /** Netty does not say how much the kernel wrote, so the rest is left as {@link #NO_ID}. */
  private static IntBuffer option(Socket socket, int option, int count) throws IOException {
    ByteBuffer bytes =
        ByteBuffer.allocateDirect(count * Integer.BYTES).order(ByteOrder.nativeOrder());
    IntBuffer numbers = bytes.asIntBuffer();
    while (numbers.hasRemaining()) {
      numbers.put(NO_ID);
    }
    socket.getRawOpt(SOL_SOCKET, option, bytes);
    return numbers;
  }
}
