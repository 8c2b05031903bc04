package cairn.tools.operations.ctl;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.management.protocol.CommandSigner;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.tools.operations.daemon.RouterLink;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;

/** Sends commands to a router's management, and fetches its datasets. */
public final class ManagementClient {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final int MAX_DATASET_BYTES = 1 << 30;

  /** A reply repeats the name, and adds a status and a signature. */
  private static final int REPLY_ROOM = 1024;

  private final RouterLink link;
  private final Signer signer;
  private final CommandSigner commands = new CommandSigner();
  private final SplittableRandom nonces = new SplittableRandom();

  public ManagementClient(RouterLink link) {
    this(link, Optional.empty());
  }

  public ManagementClient(RouterLink link, Optional<Identity> identity) {
    this.signer = identity.<Signer>map(Identity::key).orElse(Signer.DIGEST);
    this.link = link;
  }

  /** Sends a command such as {@code rib/register}. */
  public ControlResponse command(String verb, ControlParameters parameters) throws IOException {
    InterestBuilder command =
        commands.sign(Commands.local(verb), parameters, signer, System.currentTimeMillis());
    return ControlResponse.decode(ask(command).content());
  }

  /** As {@link #command}, but anything other than a success is thrown as a message for the user. */
  @CanIgnoreReturnValue
  public ControlParameters demand(String verb, ControlParameters parameters) throws IOException {
    ControlResponse response = command(verb, parameters);
    if (response.code() != ControlResponse.OK) {
      throw failureOf(response);
    }
    return Objects.requireNonNullElseGet(response.body(), ControlParameters::new);
  }

  public Reports.Status status() throws IOException {
    return report("status", new ControlParameters(), Reports.Status.class);
  }

  /** One of Cairn's own datasets, such as {@code faces}. */
  public <T> T report(String report, ControlParameters asked, Class<T> type) throws IOException {
    return ReportJson.read(json(report, asked), type);
  }

  JsonNode report(String report, ControlParameters asked) throws IOException {
    return JsonTrees.read(json(report, asked));
  }

  private byte[] json(String report, ControlParameters asked) throws IOException {
    // The random component keeps other users from asking for the same name and sharing the answer.
    Name name =
        Commands.local("cairn/" + report)
            .append(Tlv.GENERIC, asked.encode())
            .appendNumber(Tlv.GENERIC, nonces.nextLong() >>> 1);
    Data first = firstSegmentOf(name);
    if (!signer.equals(Signer.DIGEST)
        && ControlResponse.isIn(first.content())
        && ControlResponse.decode(first.content()).code() == ControlResponse.FORBIDDEN) {
      demand("cairn/authenticate", new ControlParameters());
      first = firstSegmentOf(name);
    }
    return contentFrom(first);
  }

  /** The content of all a dataset's segments. */
  public byte[] dataset(Name name) throws IOException {
    return contentFrom(firstSegmentOf(name));
  }

  private Data firstSegmentOf(Name dataset) throws IOException {
    return ask(new InterestBuilder(dataset).canBePrefix(true).mustBeFresh(true));
  }

  private byte[] contentFrom(Data first) throws IOException {
    Data segment = first;
    if (ControlResponse.isIn(segment.content())) {
      throw failureOf(ControlResponse.decode(segment.content()));
    }
    Name versioned = segment.name().prefix(segment.name().size() - 1);
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    content.writeBytes(segment.content());
    for (long next = 1; !isLast(segment); next++) {
      if (content.size() > MAX_DATASET_BYTES) {
        throw new IOException("its answer is over 1 GiB");
      }
      segment = ask(new InterestBuilder(versioned.appendNumber(Tlv.SEGMENT, next)));
      content.writeBytes(segment.content());
    }
    return content.toByteArray();
  }

  /** The error to show for a response that is not a success. */
  private static RuntimeException failureOf(ControlResponse response) {
    return switch (response.code()) {
      case ControlResponse.MALFORMED -> new InputException(response.text());
      case ControlResponse.UNSUPPORTED ->
          new FailureException("that router is not Cairn, or is an older release; try nfdc");
      case ControlResponse.FAILED -> new FailureException(response.text());
      default -> new FailureException(response.text() + " (status " + response.code() + ")");
    };
  }

  private static boolean isLast(Data segment) {
    TlvReader fields = segment.fields();
    TlvReader metaInfo = fields.find(Tlv.META_INFO) ? fields.children() : null;
    return metaInfo != null
        && metaInfo.find(Tlv.FINAL_BLOCK_ID)
        && Arrays.equals(metaInfo.value(), segment.name().at(-1).element());
  }

  private Data ask(InterestBuilder builder) throws IOException {
    Interest interest = builder.nonce(nonces.nextInt()).lifetimeMillis(PATIENCE.toMillis()).build();
    if (interest.size() > Tlv.MAX_PACKET_SIZE - REPLY_ROOM) {
      throw new InputException(
          "that is too long for a command; shorten the prefix or the strategy");
    }
    link.send(interest.toBytes());
    Instant deadline = Instant.now().plus(PATIENCE);
    while (true) {
      LinkFrame frame = link.receive(Duration.between(Instant.now(), deadline));
      if (frame == null) {
        throw new IOException("it did not answer, and takes commands only from its own host");
      }
      Packet packet = frame.isIdle() ? null : frame.packet();
      if (packet instanceof Data data && interest.matches(data)) {
        return data;
      }
      if (packet != null && frame.headers().isNack() && packet.name().equals(interest.name())) {
        throw new IOException("it sent a Nack for " + interest.name().prefix(4));
      }
    }
  }
}
