package cairn.forwarder.daemon.management;

import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.trust.SigningKey;
import cairn.forwarder.daemon.trust.Validity;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.base.Suppliers;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Signs management's Data off the router's thread, and hands it to the pipeline. */
final class ReplySigner {
  /** The bytes that a reply needs for its MetaInfo and signature. */
  static final int OVERHEAD = 200;

  static final long FRESHNESS_MILLIS = 1000;
  private static final int MAX_WAITING = 64;
  private static final long DAY_MILLIS = TimeUnit.DAYS.toMillis(1);

  private final Consumer<byte[]> out;
  private final JobQueue signing;
  private final SigningKey key;
  private final Supplier<Data> certificate;

  ReplySigner(Scheduler scheduler, Consumer<byte[]> out) {
    this.out = out;
    this.signing = new JobQueue(scheduler, MAX_WAITING);
    long start = scheduler.wallMillis();
    key = new SigningKey(Commands.LOCAL, start);
    certificate =
        Suppliers.memoize(
            () -> key.certificate(new Validity(start - DAY_MILLIS, start + 7300 * DAY_MILLIS)));
  }

  void send(DataBuilder reply) {
    reply.freshnessMillis(FRESHNESS_MILLIS);
    // When the queue is full, a reply gets only a digest, so that a flood of commands costs
    // little.
    if (!signing.offer(() -> reply.signedBy(key).encode(), out)) {
      out.accept(reply.encode());
    }
  }

  void respond(Interest command, ControlResponse response) {
    byte[] content = response.encode();
    if (command.name().byteSize() + content.length + OVERHEAD > Tlv.MAX_PACKET_SIZE) {
      content = ControlResponse.of(response.code(), "").encode();
    }
    send(new DataBuilder(command.name()).content(content));
  }

  /**
   * Answers an Interest for the certificate of the signing key, and returns false for any other.
   */
  boolean serveCertificate(Interest interest) {
    if (!key.name().prefix(key.name().size() - 1).isPrefixOf(interest.name())) {
      return false;
    }
    signing.offer(() -> certificate.get().toBytes(), out);
    return true;
  }
}
