package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.tools.operations.ctl.ManagementClient;
import cairn.tools.operations.daemon.RouterLink;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * An application that sends and reads single packets, with no library between it and the router.
 */
public final class Client implements AutoCloseable {
  private static final AtomicInteger NONCES = new AtomicInteger();

  private final RouterLink link;

  private Client(FaceUri.Protocol protocol, SocketAddress address) throws IOException {
    link = RouterLink.open(protocol, address);
  }

  public static Client unix(RouterProcess router) throws IOException {
    return new Client(FaceUri.Protocol.UNIX, UnixDomainSocketAddress.of(router.socket()));
  }

  /** A client at a Unix socket, or at a numeric udp:// or tcp:// address. */
  public static Client at(String uri) throws IOException {
    FaceUri parsed = FaceUri.parse(uri);
    if (parsed.protocol() == FaceUri.Protocol.UNIX) {
      return new Client(parsed.protocol(), UnixDomainSocketAddress.of(parsed.host()));
    }
    return new Client(parsed.protocol(), parsed.resolve());
  }

  public ManagementClient management() {
    return new ManagementClient(link);
  }

  public Client register(String prefix) throws IOException {
    management()
        .demand("rib/register", new ControlParameters().with(ControlField.NAME, Name.of(prefix)));
    return this;
  }

  public Client send(byte[] bytes) throws IOException {
    link.send(bytes);
    return this;
  }

  /** Sends an Interest that outlives any wait of a test. */
  public Client ask(String name) throws IOException {
    return ask(new InterestBuilder(Name.of(name)));
  }

  public Client ask(InterestBuilder interest) throws IOException {
    return send(
        interest
            .nonce(NONCES.incrementAndGet())
            .lifetimeMillis(Await.PATIENCE.toMillis())
            .encode());
  }

  /** The next frame, which must come. */
  public LinkFrame next() throws IOException {
    return Objects.requireNonNull(link.receive(Await.PATIENCE), "nothing came");
  }

  /** The next frame, or null if none comes in that time. */
  public LinkFrame poll(Duration patience) throws IOException {
    return link.receive(patience);
  }

  /** The name of the next packet, which must be a Data. */
  public String data() throws IOException {
    Packet packet = next().packet();
    assertThat(packet).isInstanceOf(Data.class);
    return packet.name().toString();
  }

  /** Answers the next Interest with that much content. */
  public void answer(int bytes) throws IOException {
    send(new DataBuilder(next().packet().name()).content(new byte[bytes]).encode());
  }

  /** Asks for the name, has the producer answer, and checks that the Data arrives. */
  public void fetch(String name, Client producer) throws IOException {
    ask(name);
    producer.answer(10);
    assertThat(data()).isEqualTo(name);
  }

  @Override
  public void close() throws IOException {
    link.close();
  }
}
