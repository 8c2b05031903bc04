package cairn.tools.operations.monitor;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.base.Splitter;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Decides who sees requested names on the status page. On loopback that is an operator: root, the
 * router's user or a member of its group. TCP carries no credentials, so the visitor's socket is
 * looked up in Linux's table of sockets, which names its owner.
 */
final class Visitors {
  private static final Splitter WORDS = Splitter.onPattern("\\s+").omitEmptyStrings();
  private static final Path PROCESS = Path.of("/proc/self");

  // The columns of /proc/net/tcp.
  private static final int LOCAL_ADDRESS = 1;
  private static final int REMOTE_ADDRESS = 2;
  private static final int STATE = 3;
  private static final int USER = 7;
  private static final String ESTABLISHED = "01";

  private final LoadingCache<String, Boolean> operators =
      CacheBuilder.newBuilder()
          .maximumSize(256)
          .expireAfterWrite(Duration.ofMinutes(1))
          .build(CacheLoader.from(Visitors::isOperator));

  /** A monitor that the config opens to other hosts shows everything to all who reach it. */
  boolean maySeeNames(InetSocketAddress visitor, InetSocketAddress monitor) {
    if (!monitor.getAddress().isLoopbackAddress()) {
      return true;
    }
    // A socket that its owner has closed is listed as root's, so only an open one counts.
    List<List<String>> sockets = socketsBetween(visitor.getPort(), monitor.getPort());
    return sockets.stream().anyMatch(row -> row.get(STATE).equals(ESTABLISHED))
        && sockets.stream().allMatch(row -> operators.getUnchecked(row.get(USER)));
  }

  private static List<List<String>> socketsBetween(int localPort, int remotePort) {
    String local = ":%04X".formatted(localPort);
    String remote = ":%04X".formatted(remotePort);
    List<List<String>> rows = new ArrayList<>();
    for (String table : List.of("net/tcp", "net/tcp6")) {
      if (Files.exists(PROCESS.resolve(table))) {
        try (Stream<String> lines = Files.lines(PROCESS.resolve(table))) {
          lines
              .map(WORDS::splitToList)
              .filter(
                  row ->
                      row.get(LOCAL_ADDRESS).endsWith(local)
                          && row.get(REMOTE_ADDRESS).endsWith(remote))
              .forEach(rows::add);
        } catch (IOException e) {
          return List.of();
        }
      }
    }
    return rows;
  }

  private static boolean isOperator(String user) {
    try {
      if (user.equals("0") || user.equals(Files.getAttribute(PROCESS, "unix:uid").toString())) {
        return true;
      }
      try (InputStream groups = new ProcessBuilder("id", "-G", user).start().getInputStream()) {
        return WORDS
            .splitToList(new String(groups.readAllBytes(), US_ASCII))
            .contains(Files.getAttribute(PROCESS, "unix:gid").toString());
      }
    } catch (IOException e) {
      return false;
    }
  }
}
