package cairn.tools.apps;

import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.operations.daemon.RouterOptions;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a producer until its process is stopped, and connects it again if its router restarts. */
public final class Server {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final long RECONNECT_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /**
   * Over UDP a router's restart goes unnoticed, so the prefixes are registered again this often.
   */
  private static final long UDP_REFRESH_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** Makes the Data for Interests. */
  public interface Responder {
    /** Gives {@code reply} an encoded Data, at once or later on the same thread, or never. */
    void answer(Interest interest, Consumer<byte[]> reply);
  }

  private Server() {}

  /**
   * Registers the prefix, runs {@code onReady}, and answers Interests. It throws only if the first
   * connection or registration fails.
   */
  public static void serve(
      Connections connections,
      RouterOptions router,
      Name prefix,
      Responder responder,
      Runnable onReady) {
    boolean hasServed = false;
    String lastProblem = "";
    while (true) {
      try (RouterConnection connection = connections.connect(router)) {
        Session session = connection.session();
        session.serve(interest -> responder.answer(interest, session::put));
        connection.register(prefix);
        connection.registerKeyOutside(prefix);
        if (hasServed) {
          LOG.info("serving {} again", prefix);
        } else {
          onReady.run();
        }
        hasServed = true;
        lastProblem = "";
        while (router.uri().protocol() == FaceUri.Protocol.UDP) {
          connections.runUntil(connections.clock().now() + UDP_REFRESH_NANOS);
          connection.register(prefix);
          connection.registerKeyOutside(prefix);
        }
        connections.runWhile(() -> true);
      } catch (FailureException | InputException e) {
        if (!hasServed) {
          throw e;
        }
        String problem = String.valueOf(e.getMessage());
        if (!problem.equals(lastProblem)) {
          LOG.warn("waiting for the router: {}", problem);
        }
        lastProblem = problem;
      }
      connections.runUntil(connections.clock().now() + RECONNECT_NANOS);
    }
  }
}
