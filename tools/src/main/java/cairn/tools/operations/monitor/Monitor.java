package cairn.tools.operations.monitor;

import cairn.forwarder.daemon.Daemon;
import cairn.forwarder.util.input.FailureException;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A router's monitor. It opens, moves and closes the {@link WebServer} as the config changes. */
public final class Monitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);

  private final Pages pages;
  private Optional<InetSocketAddress> address = Optional.empty();
  private @Nullable WebServer server;

  public Monitor(Daemon daemon) {
    pages = new Pages(daemon);
  }

  /**
   * Listens at that address, or nowhere. If the port is taken, it throws {@link FailureException}
   * and keeps the old address.
   */
  public synchronized void moveTo(Optional<InetSocketAddress> next) {
    if (next.equals(address)) {
      return;
    }
    Optional<InetSocketAddress> earlier = address;
    // The old listener closes first, because the addresses may overlap, as 127.0.0.1 and 0.0.0.0
    // do.
    close();
    try {
      next.ifPresent(this::open);
    } catch (FailureException e) {
      earlier.ifPresent(this::open);
      throw e;
    }
  }

  private void open(InetSocketAddress at) {
    server = new WebServer(at, pages::answer);
    address = Optional.of(at);
    server.repeat(pages::sample, History.STEP);
    LOG.info("the monitor is at {}", server.url());
    if (!at.getAddress().isLoopbackAddress()) {
      LOG.warn("the monitor shows requested names and peers' addresses to all who can reach it");
    }
  }

  @Override
  public synchronized void close() {
    if (server != null) {
      server.close();
    }
    server = null;
    address = Optional.empty();
  }
}
