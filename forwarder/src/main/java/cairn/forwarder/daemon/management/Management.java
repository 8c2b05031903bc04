package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.InternalClient;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.management.security.CommandGuard;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.daemon.trust.CertificateFetcher;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.router.Router;

/**
 * A router's management. As in NFD, it is an application inside the router, with a face of its own,
 * and commands reach it through the ordinary forwarding pipelines.
 */
public final class Management {
  /** NFD's face for routes that lead nowhere. */
  private static final long NULL_ID = 255;

  private final Router router;
  private final Face face;
  private final InternalClient client;
  private final CommandGuard guard;
  private final Dispatcher dispatcher;

  public Management(Router router, Dialer dialer, Configuration configuration) {
    this.router = router;
    FaceTable faces = router.faces();
    face = faces.addInternal(FaceTable.MANAGEMENT_ID, "internal://", this::receive);
    face.link().setLocalFields(true);
    faces.addReserved(FaceTable.CONTENT_STORE_ID, "contentstore://", frame -> {});
    faces.addReserved(NULL_ID, "null://", frame -> {});

    client = new InternalClient(faces, router.scheduler());
    CertificateFetcher certificates = new CertificateFetcher(client, router.store());
    guard = new CommandGuard(router.scheduler(), router.counters(), certificates);
    LearntRoutes learnt = new LearntRoutes(router, guard::access, certificates);
    router.forwardingRules().setAnnouncedRoutes(learnt);
    dispatcher =
        new Dispatcher(
            router.scheduler(), new ReplySigner(router.scheduler(), face::receive), guard);
    new GeneralStatus(router).addTo(dispatcher);
    new FaceCommands(faces, dialer, configuration::owns).addTo(dispatcher);
    new FaceRecords(faces, dialer, router.scheduler()).addTo(dispatcher);
    new RouteCommands(router, learnt).addTo(dispatcher);
    new StoreCommands(router).addTo(dispatcher);
    new ChoiceCommands(router.forwardingRules()).addTo(dispatcher);
    new CairnCommands(router, configuration).addTo(dispatcher);
    new ServiceCommands(router).addTo(dispatcher);
    // A request for a dataset cannot be signed, so a client shows its certificate with this first.
    dispatcher.command(
        "cairn/authenticate",
        Dispatcher.Format.needs(),
        call -> {
          guard.markAuthenticated(call.from());
          return call.parameters();
        });
    router.fib().add(Commands.LOCAL, face, 0);
  }

  /** Returns the client through which the router sends Interests of its own. */
  public InternalClient client() {
    return client;
  }

  public void setAccess(AccessPolicy access) {
    guard.setAccess(access);
    if (access.isOpenToOtherHosts()) {
      router.fib().add(Dispatcher.REMOTE_RIB, face, 0);
    } else {
      router.fib().remove(Dispatcher.REMOTE_RIB, face);
    }
  }

  private void receive(LinkFrame frame) {
    Face from = router.faces().get(frame.headers().incomingFaceId);
    if (from != null && frame.packet() instanceof Interest interest) {
      dispatcher.receive(interest, from);
    }
  }
}
