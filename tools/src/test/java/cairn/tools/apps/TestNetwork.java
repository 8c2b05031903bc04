package cairn.tools.apps;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.apps.VersionDiscovery.Policy;
import cairn.tools.apps.endpoints.Session;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A consumer and a producer in virtual time, over a link that misbehaves as each test says. */
abstract class TestNetwork {
  static final Duration TIMEOUT = Duration.ofSeconds(15);
  static final Duration FRESH = Duration.ofSeconds(10);

  @TempDir Path temporary;
  final VirtualScheduler clock = new VirtualScheduler();
  final Random random = new Random(1);
  final Session consumer =
      new Session(clock, new SplittableRandom(1), (port, packet) -> carry(packet, true));
  final List<Interest> asked = new ArrayList<>();
  final ByteArrayOutputStream written = new ByteArrayOutputStream();
  double loss;
  UnaryOperator<byte[]> damage = UnaryOperator.identity();
  Signer signer = Signer.DIGEST;
  Optional<Certificate> trusted = Optional.empty();
  int segmentSize = 100;

  private final Session producer =
      new Session(clock, new SplittableRandom(1), (port, packet) -> carry(packet, false));
  private final List<Runnable> closers = new ArrayList<>();

  @AfterEach
  void close() {
    closers.forEach(Runnable::run);
  }

  Fetcher fetcher(Policy policy) {
    return new Fetcher(consumer, new Fetcher.Options(policy, trusted, 256, TIMEOUT));
  }

  byte[] get(String name) {
    return get(name, Policy.FRESH);
  }

  byte[] get(String name, Policy policy) {
    written.reset();
    Fetcher fetcher = fetcher(policy);
    VersionDiscovery.Found found = await(fetcher.find(Name.of(name)));
    await(fetcher.download(found, (content, share) -> written.writeBytes(content)));
    return written.toByteArray();
  }

  Name versionOf(String name) {
    return await(fetcher(Policy.LATEST).find(Name.of(name))).name();
  }

  <T> T await(CompletableFuture<T> result) {
    while (!result.isDone()) {
      assertThat(clock.step()).as("something is still to happen").isTrue();
    }
    try {
      return result.join();
    } catch (CompletionException e) {
      throw (RuntimeException) e.getCause();
    }
  }

  void serve(Server.Responder responder) {
    producer.serve(
        interest -> {
          asked.add(interest);
          responder.answer(interest, producer::put);
        });
  }

  /** Returns a publisher of one version of a new file. */
  Publisher publish(String name, byte[] content) throws IOException {
    Path file = Files.write(Files.createTempFile(temporary, null, null), content);
    Publication only =
        index().open(Source.ofFile(Name.of(name), file), false, share -> {}).orElseThrow();
    closers.add(only::close);
    return new Publisher(Publisher.Lookup.of(only), FRESH, signer, clock);
  }

  /** Returns a publisher that follows changes, as a newly started {@code cairn put} has. */
  Publisher publish(OpenPublications.Sources sources) {
    OpenPublications open = new OpenPublications(sources, index(), clock);
    closers.add(open::close);
    return new Publisher(open, FRESH, signer, clock);
  }

  private VersionIndex index() {
    return new VersionIndex(temporary.resolve("index"), segmentSize, signer);
  }

  byte[] content(int size) {
    byte[] content = new byte[size];
    random.nextBytes(content);
    return content;
  }

  private void carry(byte[] bytes, boolean up) {
    LinkFrame arriving = LinkFrame.decode(up ? bytes : damage.apply(bytes));
    if (random.nextDouble() >= loss) {
      long delay = 10_000_000 + random.nextInt(10_000_000);
      clock.schedule(delay, () -> (up ? producer : consumer).receive(0, arriving));
    }
  }
}
