package cairn.tools.apps;

import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.operations.daemon.RouterOptions;
import java.util.Optional;
import java.util.function.Function;

/** A producer that runs until its process is stopped. */
public final class Server {
  private Server() {}

  /** Registers the prefix, says so, and answers Interests with the Data that it is given. */
  public static void serve(
      RouterOptions router,
      Name prefix,
      Function<Interest, Optional<byte[]>> producer,
      Runnable onReady) {
    try (Connections connections = new Connections()) {
      RouterConnection connection = connections.connect(router);
      Session session = connection.session();
      session.serve(interest -> producer.apply(interest).ifPresent(session::put));
      connection.register(prefix);
      onReady.run();
      connections.runWhile(() -> true);
    }
  }
}
