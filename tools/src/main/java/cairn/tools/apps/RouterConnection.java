package cairn.tools.apps;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.daemon.management.protocol.CommandSigner;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.Words;
import cairn.tools.apps.endpoints.Answer;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.operations.daemon.RouterLink;
import cairn.tools.operations.daemon.RouterOptions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Connects a {@link Session} to a running router, and registers prefixes there. Each port of the
 * session is a socket of its own, which may be Unix, TCP or UDP.
 */
public final class RouterConnection implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RouterConnection.class);
  private static final long REGISTRATION_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final RouterOptions router;
  private final Connections connections;
  private final List<RouterLink> ports = new ArrayList<>();
  private final Session session;
  private final Optional<Identity> identity;
  private final Signer signer;
  private final CommandSigner commands = new CommandSigner();
  private boolean closed;

  RouterConnection(RouterOptions router, Connections connections) {
    this.router = router;
    this.connections = connections;
    this.identity = router.identity();
    this.signer = identity.<Signer>map(Identity::key).orElse(Signer.DIGEST);
    // The nonces must differ from run to run, or routers would take a repeated one for a loop.
    session =
        new Session(
            connections.clock(), new SplittableRandom(new SecureRandom().nextLong()), this::send);
    try {
      addPort();
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  public Session session() {
    return session;
  }

  /** Asks for a prefix, with NFD's management protocol, and waits until it is granted. */
  public void register(Name prefix) {
    connections.await(
        () -> {
          CompletableFuture<Name> registered = new CompletableFuture<>();
          register(prefix, () -> registered.complete(prefix));
          return registered;
        });
  }

  /**
   * Registers the name of the identity's key unless that prefix covers it, so that routers can
   * fetch the certificate. A refusal is only logged, as those who have the certificate do not need
   * this.
   */
  void registerKeyOutside(Name prefix) {
    identity
        .map(own -> own.certificate().keyName())
        .filter(key -> !prefix.isPrefixOf(key))
        .ifPresent(
            key ->
                requestRoute(
                    key,
                    refusal ->
                        refusal.ifPresent(
                            reason ->
                                LOG.warn("cannot serve the certificate {}: {}", key, reason))));
  }

  /** Asks for a prefix without waiting. A refusal is thrown from the loop when it arrives. */
  public void register(Name prefix, Runnable then) {
    requestRoute(
        prefix,
        refusal -> {
          if (refusal.isPresent() && !closed) {
            throw new FailureException(
                String.format(
                    "%s did not register %s: %s%s",
                    router.uri(),
                    prefix,
                    Words.printable(refusal.get()),
                    isLocal()
                        ? ""
                        : "; use its Unix socket, TCP on its own host, or an --identity that it trusts"));
          }
          then.run();
        });
  }

  /** Sends the command, and passes on the reason if it is refused. */
  private void requestRoute(Name prefix, Consumer<Optional<String>> then) {
    ControlParameters parameters = new ControlParameters().with(ControlField.NAME, prefix);
    if (!isLocal()) {
      // A hub passes a route on to NLSR only if it has this origin.
      parameters.with(ControlField.ORIGIN, RibRoute.ORIGIN_CLIENT);
    }
    Name command = (isLocal() ? Commands.LOCAL : Commands.REMOTE).append("rib").append("register");
    session.express(
        commands
            .sign(command, parameters, signer, System.currentTimeMillis())
            .lifetimeMillis(TimeUnit.NANOSECONDS.toMillis(REGISTRATION_NANOS)),
        REGISTRATION_NANOS,
        answer -> then.accept(refusalIn(answer)));
  }

  private static Optional<String> refusalIn(Answer answer) {
    if (answer instanceof Answer.Missed missed) {
      return Optional.of(missed.reason());
    }
    try {
      ControlResponse response =
          ControlResponse.decode(((Answer.Received) answer).data().content());
      return response.code() == ControlResponse.OK
          ? Optional.empty()
          : Optional.of(response.code() + " " + response.text());
    } catch (MalformedPacketException e) {
      return Optional.of("its reply cannot be read");
    }
  }

  /**
   * Returns whether the router treats this as a local face, as it does Unix sockets and loopback
   * TCP.
   */
  private boolean isLocal() {
    return !(router.address() instanceof InetSocketAddress address)
        || (router.uri().protocol() == FaceUri.Protocol.TCP
            && address.getAddress().isLoopbackAddress());
  }

  private void addPort() throws IOException {
    int port = ports.size();
    ports.add(RouterLink.open(router.uri().protocol(), router.address()));
    connections.listen(ports.get(port), () -> !closed && receive(port));
  }

  private void send(int port, byte[] packet) {
    if (closed) {
      return;
    }
    try {
      if (port == ports.size()) {
        addPort();
      }
      ports.get(port).send(packet);
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }

  private boolean receive(int port) {
    LinkFrame frame;
    try {
      frame = ports.get(port).receive(Duration.ZERO);
    } catch (MalformedPacketException e) {
      throw router.unreachable(new IOException("it does not speak NDN", e));
    } catch (IOException e) {
      throw router.unreachable(e);
    }
    if (frame == null) {
      return false;
    }
    if (frame.isFragment()) {
      throw router.unreachable(
          new IOException("it sends fragments over UDP, so use its Unix socket or TCP"));
    }
    if (!serveCertificate(port, frame)) {
      session.receive(port, frame);
    }
    return true;
  }

  /**
   * Answers an Interest for the identity's certificate, which a router needs in order to check a
   * command or a Data. Returns whether the frame was one.
   */
  private boolean serveCertificate(int port, LinkFrame frame) {
    if (identity.isEmpty() || frame.isIdle() || frame.headers().isNack()) {
      return false;
    }
    Certificate certificate = identity.get().certificate();
    try {
      if (frame.packet() instanceof Interest interest
          && certificate.keyName().isPrefixOf(interest.name())
          && interest.matches(certificate.data())) {
        send(port, certificate.data().toBytes());
        return true;
      }
      return false;
    } catch (MalformedPacketException e) {
      return false;
    }
  }

  /** Closes the sockets. The session can still be used, but what it sends is lost. */
  @Override
  public void close() {
    closed = true;
    connections.forget(this);
    try {
      for (RouterLink port : ports) {
        port.close();
      }
    } catch (IOException e) {
      throw router.unreachable(e);
    }
  }
}
