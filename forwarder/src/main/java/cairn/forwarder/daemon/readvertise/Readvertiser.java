package cairn.forwarder.daemon.readvertise;

import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.InternalClient;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Keeps a {@link Registrar} for each destination in the config, and tells it of changes to routes
 * and faces. When a destination leaves the config, its prefixes are withdrawn.
 */
public final class Readvertiser {
  private final Router router;
  private final InternalClient client;
  private final Map<Name, Registrar> registrars = new LinkedHashMap<>();
  private Readvertising running = Readvertising.NONE;

  public Readvertiser(Router router, InternalClient client) {
    this.router = router;
    this.client = client;
    router.rib().addListener(this::onRoutesChanged);
    router.addOriginListener(this::onRoutesChanged);
    router
        .faces()
        .addListener(
            (face, event) -> {
              if (event == FaceTable.Event.UP || event == FaceTable.Event.DOWN) {
                registrars.values().forEach(Registrar::onFaceChanged);
              }
            });
  }

  private void onRoutesChanged(Name prefix) {
    registrars.values().forEach(registrar -> registrar.onRoutesChanged(prefix));
  }

  public void configure(Readvertising next) {
    if (!next.toNlsr().equals(running.toNlsr())) {
      follow(new NlsrDestination(router, next.toNlsr()));
    }
    next.hub()
        .or(() -> running.hub().map(old -> new Readvertising.Hub(List.of(), 0, old.timing())))
        .ifPresent(hub -> follow(new HubDestination(router.rib(), hub)));
    certificatesOf(running).forEach(old -> router.fib().remove(old.keyName(), client.face()));
    // The hub fetches a command's certificate from the face that the command came on.
    certificatesOf(next).forEach(own -> router.fib().add(own.keyName(), client.face(), 0));
    client.publish(certificatesOf(next).map(Certificate::data).toList());
    running = next;
  }

  private static Stream<Certificate> certificatesOf(Readvertising settings) {
    return settings.hub().stream()
        .flatMap(hub -> hub.identities().stream())
        .map(Identity::certificate);
  }

  private void follow(ReadvertiseDestination destination) {
    registrars
        .computeIfAbsent(
            destination.commandPrefix(), name -> new Registrar(router, client, destination))
        .setDestination(destination);
  }
}
