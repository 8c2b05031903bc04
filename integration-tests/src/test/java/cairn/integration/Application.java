package cairn.integration;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.TlvWriter;
import cairn.tools.apps.endpoints.Content;
import cairn.tools.operations.ctl.ManagementClient;
import cairn.tools.operations.daemon.RouterLink;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/**
 * A test's own application on a router's Unix socket. Closing it ends its thread, if it has one.
 */
final class Application implements AutoCloseable {
  private static final int BATCH_BYTES = 64 << 10;

  private final RouterLink link;
  private final SplittableRandom nonces = new SplittableRandom();
  private volatile boolean closed;
  private Thread producer;

  Application(RouterProcess router) throws IOException {
    link = RouterLink.open(FaceUri.Protocol.UNIX, UnixDomainSocketAddress.of(router.socket()));
  }

  /**
   * Registers the prefix, and from then on answers with content of this size, or not at all if it
   * is negative.
   */
  Application serve(String prefix, int payload) throws IOException {
    new ManagementClient(link)
        .demand("rib/register", new ControlParameters().with(ControlField.NAME, Name.of(prefix)));
    producer = new Thread(() -> answer(payload));
    producer.setDaemon(true);
    producer.start();
    return this;
  }

  private void answer(int payload) {
    try {
      while (!closed) {
        LinkFrame frame = link.receive(Duration.ofMillis(50));
        if (frame != null && payload >= 0) {
          link.send(new Content(payload).encode(frame.packet().name()));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  InterestBuilder interest(String name) {
    return new InterestBuilder(Name.of(name))
        .nonce(nonces.nextInt())
        .lifetimeMillis(Await.PATIENCE.toMillis());
  }

  /** Sends the frames, and returns the first that comes back. */
  LinkFrame exchange(byte[]... frames) throws IOException {
    for (byte[] frame : frames) {
      link.send(frame);
    }
    return requireNonNull(link.receive(Await.PATIENCE), "the router did not answer");
  }

  /**
   * Sends frames as fast as they are taken, and counts the Nacks by reason once all have been read.
   */
  Multiset<Integer> flood(int count, IntFunction<byte[]> frames) throws IOException {
    Multiset<Integer> nacks = HashMultiset.create();
    TlvWriter batch = new TlvWriter();
    for (int i = 0; i < count; i++) {
      if (batch.raw(frames.apply(i)).size() >= BATCH_BYTES || i == count - 1) {
        // The Nack for a name without a route shows that the router has read the batch.
        Interest last = interest("/end-of-batch").build();
        LinkFrame reply = exchange(batch.raw(last.toBytes()).toBytes());
        for (; !reply.packet().name().equals(last.name()); reply = exchange()) {
          nacks.add(reply.headers().nackReason);
        }
        batch.clear();
      }
    }
    return nacks;
  }

  @Override
  public void close() throws IOException {
    closed = true;
    if (producer != null) {
      Uninterruptibles.joinUninterruptibly(producer);
    }
    link.close();
  }
}
