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
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.apps.endpoints.Answer;
import cairn.tools.apps.endpoints.Session;
import cairn.tools.operations.daemon.RouterLink;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/**
 * A blocking client of NFD's management protocol and of Cairn's additions to it. It sends commands
 * and fetches datasets over a link that the caller opens and closes.
 */
public final class ManagementClient {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final int MAX_DATASET_BYTES = 1 << 30;

  /** A reply repeats the command's name, and needs this much more for its status and signature. */
  private static final int REPLY_OVERHEAD = 1024;

  private final RouterLink link;
  private final Signer signer;
  private final CommandSigner commands = new CommandSigner();
  private final SplittableRandom random = new SplittableRandom();
  private final VirtualScheduler clock = new VirtualScheduler();
  private final Queue<byte[]> outgoing = new ArrayDeque<>();
  private final Session session =
      new Session(clock, random, (port, packet) -> outgoing.add(packet));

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

  /** Sends a command, and throws a message for the user unless it succeeds. */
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

  /** Fetches one of Cairn's own datasets, such as {@code faces}. */
  public <T> T report(String report, ControlParameters asked, Class<T> type) throws IOException {
    return ReportJson.read(json(report, asked), type);
  }

  JsonNode report(String report, ControlParameters asked) throws IOException {
    return report(report, asked, JsonNode.class);
  }

  private byte[] json(String report, ControlParameters asked) throws IOException {
    // The random component keeps other users from asking for the same name and sharing the answer.
    Name name =
        Commands.local("cairn/" + report)
            .append(Tlv.GENERIC, asked.encode())
            .appendNumber(Tlv.GENERIC, random.nextLong() >>> 1);
    Data first = firstSegmentOf(name);
    if (!signer.equals(Signer.DIGEST)
        && ControlResponse.isIn(first.content())
        && ControlResponse.decode(first.content()).code() == ControlResponse.FORBIDDEN) {
      demand("cairn/authenticate", new ControlParameters());
      first = firstSegmentOf(name);
    }
    return contentFrom(first);
  }

  /** Fetches a dataset, and returns the content of all its segments. */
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
    for (long next = 1; segment.lastSegment() != next - 1; next++) {
      if (content.size() > MAX_DATASET_BYTES) {
        throw new IOException("its answer is over 1 GiB");
      }
      segment = ask(new InterestBuilder(versioned.appendNumber(Tlv.SEGMENT, next)));
      content.writeBytes(segment.content());
    }
    return content.toByteArray();
  }

  /** Returns the error to show for a response that is not a success. */
  private static RuntimeException failureOf(ControlResponse response) {
    return switch (response.code()) {
      case ControlResponse.MALFORMED -> new InputException(response.text());
      case ControlResponse.UNSUPPORTED ->
          new FailureException("that router does not know this command; if it is NFD, use nfdc");
      case ControlResponse.FAILED -> new FailureException(response.text());
      default -> new FailureException(response.text() + " (status " + response.code() + ")");
    };
  }

  /**
   * Sends an Interest through the session, and gives it the link's frames until it has the answer.
   */
  private Data ask(InterestBuilder interest) throws IOException {
    if (interest.encode().length > Tlv.MAX_PACKET_SIZE - REPLY_OVERHEAD) {
      throw new InputException(
          "that is too long for a command; shorten the prefix or the strategy");
    }
    CompletableFuture<Answer> answer = new CompletableFuture<>();
    long start = System.nanoTime() - clock.now();
    session.express(
        interest.lifetimeMillis(TIMEOUT.toMillis()), TIMEOUT.toNanos(), answer::complete);
    link.send(outgoing.remove());
    while (!answer.isDone()) {
      LinkFrame frame = link.receive(Duration.ofNanos(clock.nextDue() - clock.now()));
      if (frame != null) {
        session.receive(0, frame);
      }
      clock.runUntil(System.nanoTime() - start);
    }
    if (answer.join() instanceof Answer.Missed missed) {
      throw new IOException(
          missed.reason()
              + " (it may be NFD, or a Cairn on another host, which takes no commands from here)");
    }
    return ((Answer.Received) answer.join()).data();
  }
}
