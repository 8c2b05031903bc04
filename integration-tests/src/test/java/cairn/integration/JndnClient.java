package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import net.named_data.jndn.Data;
import net.named_data.jndn.Face;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import net.named_data.jndn.encoding.EncodingException;
import net.named_data.jndn.security.KeyChain;
import net.named_data.jndn.security.SigningInfo;
import net.named_data.jndn.util.Blob;

/**
 * An application written as jndn 0.24's own examples are: TCP, an RSA key for its commands, and no
 * wire format set. Nothing of Cairn's is in it.
 */
final class JndnClient implements AutoCloseable {
  private final Face face;
  private final KeyChain keys;
  private final List<Name> asked = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();

  JndnClient(RouterProcess router) throws Exception {
    face = new Face("127.0.0.1", router.port());
    keys = new KeyChain("pib-memory:", "tpm-memory:");
  }

  /** Registers the prefix, and waits for the router's consent. */
  void register(String prefix, Consumer<Name> onInterest) throws Exception {
    keys.createIdentityV2(new Name("/test/producer"));
    face.setCommandSigningInfo(keys, keys.getDefaultCertificateName());
    AtomicBoolean registered = new AtomicBoolean();
    face.registerPrefix(
        new Name(prefix),
        (name, interest, from, id, filter) -> {
          asked.add(interest.getName());
          onInterest.accept(interest.getName());
        },
        name -> failures.add("cannot register " + name),
        (name, id) -> registered.set(true));
    runUntil(registered::get, this);
  }

  void publish(Name name, byte[] content, Duration freshness) {
    Data data = new Data(name).setContent(new Blob(content, false));
    data.getMetaInfo().setFreshnessPeriod((double) freshness.toMillis());
    try {
      keys.sign(data, new SigningInfo().setSha256Signing());
      face.putData(data);
    } catch (Exception e) {
      throw new AssertionError("cannot publish " + name, e);
    }
  }

  /** Asks once. A time-out or a Nack fails the test. */
  void ask(Name name, Consumer<Data> onData) {
    ask(new Interest(name).setCanBePrefix(true), onData);
  }

  void ask(Interest interest, Consumer<Data> onData) {
    Name name = interest.getName();
    interest.setInterestLifetimeMilliseconds((double) Await.PATIENCE.toMillis());
    try {
      face.expressInterest(
          interest,
          (sent, data) -> onData.accept(data),
          sent -> failures.add(name + " timed out"),
          (sent, nack) -> failures.add(name + " was refused: " + nack.getReason()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The names of the Interests that reached it. */
  List<Name> asked() {
    return asked;
  }

  /** Runs the clients on this thread, as jndn needs. */
  static void runUntil(BooleanSupplier done, JndnClient... clients)
      throws IOException, EncodingException {
    long deadline = System.nanoTime() + 2 * Await.PATIENCE.toNanos();
    while (!done.getAsBoolean()) {
      for (JndnClient client : clients) {
        client.face.processEvents();
        assertThat(client.failures).isEmpty();
      }
      assertThat(System.nanoTime() < deadline).as("the clients finish in time").isTrue();
      LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(200));
    }
  }

  @Override
  public void close() {
    face.shutdown();
  }
}
