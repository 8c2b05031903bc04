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
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the version that a name stands for, and one packet of it. It first asks the producer for
 * its metadata, as ndnget does. If that stays unanswered it asks for any fresh packet under the
 * name, which a store or a producer without metadata can give, and then for a stale one. It repeats
 * these questions until the timeout.
 */
final class VersionDiscovery {
  private static final Logger LOG = LoggerFactory.getLogger(VersionDiscovery.class);
  private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** It gives up before the timeout if this many Interests were all refused or answered wrongly. */
  private static final int MAX_REFUSALS = 20;

  /** Whose word is taken for the version. */
  enum Policy {
    /** Only the producer's. */
    LATEST,
    /** The producer's, or else that of a fresh packet. */
    FRESH,
    /** The producer's, or else that of a fresh packet, or else that of a stale one. */
    STALE
  }

  /**
   * An object and one of its packets.
   *
   * @param segments the names of its segments, unless the packet is the whole object
   * @param isFresh whether the packet answered a MustBeFresh Interest
   */
  record Found(Optional<Segments> segments, Data first, boolean isFresh) {
    Name name() {
      return segments.map(Segments::base).orElse(first.name());
    }
  }

  private record Question(Name name, boolean canBePrefix, boolean mustBeFresh) {}

  private final Session session;
  private final Policy policy;
  private final long timeoutNanos;
  private final BiFunction<Data, Optional<FileDigest>, Optional<String>> check;
  private final CompletableFuture<Found> result = new CompletableFuture<>();

  /** The name that was asked for, and later the versioned name from the metadata. */
  private Name name;

  private List<Question> questions = List.of();
  private Optional<FileDigest> digest = Optional.empty();
  private long deadline;
  private int attempts;
  private boolean hasTimedOut;

  /** Why the last answer was not taken. It says more than a later Nack or timeout does. */
  private @Nullable String objection;

  private @Nullable Name staleVersion;

  /** {@code check} says what is wrong with a packet, given its file's digest if that is known. */
  VersionDiscovery(
      Session session,
      Name name,
      Policy policy,
      Duration timeout,
      BiFunction<Data, Optional<FileDigest>, Optional<String>> check) {
    this.session = session;
    this.name = name;
    this.policy = policy;
    this.timeoutNanos = timeout.toNanos();
    this.check = check;
  }

  CompletableFuture<Found> start() {
    lookFor(name);
    return result;
  }

  private void lookFor(Name wanted) {
    name = wanted;
    Question metadata = new Question(Names.metadataOf(name), true, true);
    Question fresh = new Question(name, true, true);
    Question any = new Question(name, true, false);
    if (Names.endsInVersion(name)) {
      // Some producers answer only exact names. A fresh copy may be right where a stored one is
      // not.
      Name first = new Segments(name, name.type(-1) == Tlv.GENERIC).name(0);
      questions = List.of(new Question(first, false, false), any, new Question(first, false, true));
    } else if (isVersionKnown()) {
      questions = List.of(any);
    } else if (policy == Policy.LATEST) {
      questions = List.of(metadata);
    } else {
      // One lost packet must not let a store's older version pass for the current one.
      questions = List.of(metadata, metadata, metadata, fresh, any);
    }
    deadline = session.clock().now() + timeoutNanos;
    attempts = 0;
    hasTimedOut = false;
    objection = null;
    staleVersion = null;
    askNext();
  }

  /** Returns whether the name is that of a version, or of one segment of a version. */
  private boolean isVersionKnown() {
    return Names.endsInVersion(Segments.of(name).map(Segments::base).orElse(name));
  }

  private void askNext() {
    ask(questions.get(attempts++ % questions.size()));
  }

  private void ask(Question question) {
    session.express(
        new InterestBuilder(question.name)
            .canBePrefix(question.canBePrefix)
            .mustBeFresh(question.mustBeFresh),
        Math.min(MAX_WAIT_NANOS, timeoutNanos / questions.size() + 1),
        answer -> {
          if (answer instanceof Answer.Missed missed) {
            hasTimedOut |= !missed.nacked();
            retry(missed.reason(), missed.nacked() ? PAUSE_NANOS : 0);
          } else {
            onData(question, ((Answer.Received) answer).data());
          }
        });
  }

  private void onData(Question question, Data packet) {
    Optional<Segments> segments =
        packet.name().equals(name) ? Optional.empty() : Segments.of(packet.name());
    Found found = new Found(segments, packet, question.mustBeFresh);
    Name object = Names.withoutVersion(found.name());
    boolean isMetadata =
        !isVersionKnown() && Names.endsInMetadata(object) && isWanted(Names.parentOf(object));
    if (!isMetadata && !found.name().equals(name) && !isWanted(object)) {
      if (question.name.equals(name) && !isVersionKnown()) {
        // The packet is of a file further down, so the name may be that of a folder.
        objection = "only " + packet.name() + " was found";
        ask(new Question(Names.listingOf(name), true, question.mustBeFresh));
      } else {
        reject("only " + packet.name() + " was found");
      }
      return;
    }
    Optional<String> fault = check.apply(packet, digest);
    if (fault.isEmpty() && isMetadata) {
      onMetadata(question, packet);
    } else if (fault.isEmpty()) {
      if (mayUse(question, found.name())) {
        result.complete(found);
      }
    } else if (fault.get().equals(Fetcher.NO_SUCH_DATA)
        && isMetadata
        && question.mustBeFresh
        && segments.isPresent()) {
      // A producer that does know metadata says that the object does not exist.
      fail(fault.get() + "; check the name");
    } else {
      reject(fault.get());
    }
  }

  /** Returns whether a name without a version is the one asked for, or its listing. */
  private boolean isWanted(Name object) {
    return object.equals(name) || object.equals(Names.listingOf(name));
  }

  private void onMetadata(Question question, Data metadata) {
    Name version;
    try {
      TlvReader content = new TlvReader(metadata.content());
      version = content.find(Tlv.NAME) ? content.name() : Name.ROOT;
    } catch (MalformedPacketException e) {
      version = Name.ROOT;
    }
    if (!Names.endsInVersion(version)) {
      reject("its metadata names no version");
    } else if (question.mustBeFresh || mayUse(question, version)) {
      digest = FileDigest.of(metadata);
      lookFor(version);
    }
  }

  /**
   * Applies the policy to a version that the producer's metadata did not name, and retries if not.
   */
  private boolean mayUse(Question question, Name version) {
    if (isVersionKnown()) {
      return true;
    } else if (!question.mustBeFresh && policy != Policy.STALE) {
      staleVersion = version;
      retry("no fresh answer", PAUSE_NANOS);
      return false;
    } else if (!question.mustBeFresh) {
      LOG.warn("taking {}, a stale copy that may not be the current version", version);
    } else if (Names.endsInVersion(version)) {
      LOG.info(
          "the producer did not say which version is current; taking {}, a copy that is still fresh",
          version);
    }
    return true;
  }

  private void reject(String reason) {
    objection = reason;
    retry(reason, PAUSE_NANOS);
  }

  private void retry(String reason, long pauseNanos) {
    boolean isOver =
        session.clock().now() >= deadline || (!hasTimedOut && attempts >= MAX_REFUSALS);
    if (!isOver || attempts < questions.size()) {
      session.clock().schedule(pauseNanos, this::askNext);
    } else if (staleVersion != null) {
      fail(
          "its producer did not say which version is current, and the stored copy, "
              + staleVersion
              + ", is stale; take that one with --stale");
    } else if (Fetcher.OTHER_FILE.equals(objection)) {
      fail(Fetcher.OTHER_FILE);
    } else {
      fail(
          Objects.requireNonNullElse(objection, reason)
              + "; check the name, its producer and the routes ('cairn ctl routes')");
    }
  }

  private void fail(String reason) {
    result.completeExceptionally(new FailureException("cannot fetch " + name + ": " + reason));
  }
}
