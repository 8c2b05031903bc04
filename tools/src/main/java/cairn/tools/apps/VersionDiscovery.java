package cairn.tools.apps;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.util.input.FailureException;
import cairn.tools.apps.endpoints.Answer;
import cairn.tools.apps.endpoints.Segments;
import cairn.tools.apps.endpoints.Session;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds a packet of the object that a name stands for. A fresh copy in any store will do, so that a
 * cached file costs its producer nothing. Failing that it asks for the producer's metadata, and at
 * last takes a stale copy.
 */
final class VersionDiscovery {
  private static final Logger LOG = LoggerFactory.getLogger(VersionDiscovery.class);
  private static final long FIRST_WAIT = TimeUnit.SECONDS.toNanos(1);
  private static final long PAUSE_AFTER_NACK = TimeUnit.MILLISECONDS.toNanos(100);
  private static final int MAX_NACKS_IN_A_ROW = 10;

  private enum Step {
    FRESH,
    METADATA,
    ANY
  }

  private final Session session;
  private final Verifier verifier;
  private final long patience;
  private Consumer<Data> found = packet -> {};
  private Name name;
  private List<Step> steps;
  private int attempts;
  private int nacks;
  private long waited;

  /** With {@code latest}, only the producer's metadata is believed. */
  VersionDiscovery(
      Session session, Name name, boolean latest, Duration timeout, Verifier verifier) {
    this.session = session;
    this.name = name;
    this.verifier = verifier;
    this.patience = timeout.toNanos();
    if (Names.endsInVersion(name)) {
      steps = List.of(Step.ANY);
    } else if (latest) {
      steps = List.of(Step.METADATA);
    } else {
      steps = List.of(Step.FRESH, Step.METADATA, Step.FRESH, Step.METADATA, Step.ANY);
    }
  }

  void start(Consumer<Data> then) {
    found = then;
    ask();
  }

  private void ask() {
    Step step = steps.get(attempts % steps.size());
    Name asked = step == Step.METADATA ? Names.metadataOf(name) : name;
    InterestBuilder interest =
        new InterestBuilder(asked).canBePrefix(true).mustBeFresh(step != Step.ANY);
    long wait =
        Math.min(FIRST_WAIT << Math.min(2, attempts / steps.size()), patience / steps.size() + 1);
    attempts++;
    session.express(
        interest,
        wait,
        answer -> {
          if (answer instanceof Answer.Missed missed) {
            nacks += missed.nacked() ? 1 : 0;
            retry(missed.reason(), missed.nacked() ? PAUSE_AFTER_NACK : 0, wait);
          } else {
            onData(((Answer.Received) answer).data(), step, wait);
          }
        });
  }

  private void onData(Data packet, Step step, long wait) {
    Name dataName = packet.name();
    boolean isMetadata = Names.metadataOf(name).isPrefixOf(dataName) && !Names.endsInVersion(name);
    if (!isMetadata && !isOfObject(dataName)) {
      retry("only " + dataName + " was found", PAUSE_AFTER_NACK, wait);
      return;
    }
    Optional<String> fault = verifier.faultOf(packet);
    if (fault.isPresent()) {
      retry(fault.get(), PAUSE_AFTER_NACK, wait);
    } else if (isMetadata) {
      follow(packet);
    } else {
      if (step == Step.ANY && steps.size() > 1) {
        LOG.warn("no fresh answer came; this copy may not be the latest version");
      }
      found.accept(packet);
    }
  }

  /** The name itself, with at most a version and a segment after it: not a file further down. */
  private boolean isOfObject(Name dataName) {
    Name object = Segments.of(dataName).map(Segments::base).orElse(dataName);
    return dataName.equals(name)
        || object.equals(name)
        || (object.size() == name.size() + 1 && Names.endsInVersion(object));
  }

  private void follow(Data metadata) {
    Name version;
    try {
      version = new TlvReader(metadata.content()).expect(Tlv.NAME).name();
    } catch (MalformedPacketException e) {
      throw failure("its metadata cannot be read");
    }
    if (!Names.endsInVersion(version)) {
      throw failure("its metadata names no version");
    }
    name = version;
    steps = List.of(Step.ANY);
    attempts = 0;
    nacks = 0;
    waited = 0;
    ask();
  }

  private void retry(String reason, long pause, long wait) {
    waited += wait;
    boolean allRefused = nacks == attempts;
    if (allRefused ? attempts >= MAX_NACKS_IN_A_ROW : waited >= patience) {
      throw failure(reason);
    }
    session.clock().schedule(pause, this::ask);
  }

  private FailureException failure(String reason) {
    return new FailureException(
        String.format(
            "cannot fetch %s: %s; check the name, its producer and the routes ('cairn ctl routes')",
            name, reason));
  }
}
