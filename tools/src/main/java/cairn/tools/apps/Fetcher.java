package cairn.tools.apps;

import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.util.input.FailureException;
import cairn.tools.apps.endpoints.Answer;
import cairn.tools.apps.endpoints.Download;
import cairn.tools.apps.endpoints.Session;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Fetches objects for {@code cairn get}: it has a {@link VersionDiscovery} find an object, and a
 * {@link Download} fetch its segments. It checks every packet, and the whole of a file that carries
 * a {@link FileDigest}. A future that it returns fails with a {@link FailureException}.
 */
final class Fetcher {
  /** The ContentType by which a producer says that it has no such Data. */
  static final int CONTENT_TYPE_NACK = 3;

  static final String NO_SUCH_DATA = "the producer says that it has no such Data";

  static final String OTHER_FILE =
      "this version was published twice, and a store holds parts of the other file;"
          + " publish a new version, or erase this one from the stores";

  /**
   * What the user asked for.
   *
   * @param signer the certificate whose key must have signed every packet. Without one, digests are
   *     checked and other signatures are not
   */
  record Options(
      VersionDiscovery.Policy policy,
      Optional<Certificate> signer,
      int maxWindow,
      Duration timeout) {}

  /** Takes the content in order, with the share that is done, or 0 while that is unknown. */
  interface Sink {
    void write(byte[] content, double share);
  }

  private final Session session;
  private final Options options;
  private long bytes;
  private long segments;
  private long retransmissions;
  private boolean skippedSignature;

  Fetcher(Session session, Options options) {
    this.session = session;
    this.options = options;
  }

  CompletableFuture<VersionDiscovery.Found> find(Name name) {
    return new VersionDiscovery(session, name, options.policy, options.timeout, this::faultOf)
        .start();
  }

  /** The sink is given only segments that belong with the first one. */
  CompletableFuture<Name> download(VersionDiscovery.Found found, Sink sink) {
    Transfer transfer = new Transfer(found, sink);
    if (found.segments().isPresent()) {
      new Download(session, found.segments().get(), options.maxWindow, options.timeout, transfer)
          .start(found.first());
    } else {
      transfer.onSegment(found.first(), 1);
      transfer.done.complete(found.name());
    }
    return transfer.done;
  }

  long bytes() {
    return bytes;
  }

  long segments() {
    return segments;
  }

  long retransmissions() {
    return retransmissions;
  }

  /** Returns whether a packet was accepted for want of a certificate to check it with. */
  boolean skippedSignature() {
    return skippedSignature;
  }

  /** Returns what is wrong with a packet, given the digest of its file if that is known. */
  private Optional<String> faultOf(Data packet, Optional<FileDigest> expected) {
    try {
      Signature signature = Signature.of(packet);
      if (options.signer.isPresent()) {
        if (!options.signer.get().verifies(signature)) {
          return Optional.of("it is not signed by the certificate's key");
        }
      } else if (!holds(signature.info(), Tlv.SIGNATURE_TYPE, 0)) {
        skippedSignature = true;
      } else if (!signature.isMadeBy(Signer.DIGEST)) {
        return Optional.of("it is damaged, as its digest does not match");
      }
      TlvReader fields = packet.fields();
      if (fields.find(Tlv.META_INFO)
          && holds(fields.children(), Tlv.CONTENT_TYPE, CONTENT_TYPE_NACK)) {
        return Optional.of(NO_SUCH_DATA);
      }
      return FileDigest.of(packet).equals(expected) || expected.isEmpty()
          ? Optional.empty()
          : Optional.of(OTHER_FILE);
    } catch (MalformedPacketException e) {
      return Optional.of("it is damaged, and cannot be read");
    }
  }

  private static boolean holds(TlvReader fields, int type, int number) {
    return fields.find(type) && fields.number() == number;
  }

  /** The download of one object. */
  private final class Transfer implements Download.Listener {
    private final VersionDiscovery.Found found;
    private final Sink sink;
    private final Optional<FileDigest> digest;
    private final Hasher whole = Hashing.sha256().newHasher();
    private final CompletableFuture<Name> done = new CompletableFuture<>();

    /**
     * The segments whose last answer was refused. Asking for a fresh one gets past a stale copy.
     */
    private final Set<Name> faulty = new HashSet<>();

    Transfer(VersionDiscovery.Found found, Sink sink) {
      this.found = found;
      this.sink = sink;
      this.digest = FileDigest.of(found.first());
    }

    @Override
    public void express(Session via, Name segment, long waitNanos, Consumer<Answer> then) {
      // Without a version in their names, only freshness tells new segments from old ones.
      boolean mustBeFresh =
          faulty.remove(segment) || (found.isFresh() && !Names.endsInVersion(found.name()));
      via.express(new InterestBuilder(segment).mustBeFresh(mustBeFresh), waitNanos, then);
    }

    @Override
    public Optional<String> faultOf(Data data) {
      Optional<String> fault = Fetcher.this.faultOf(data, digest);
      if (fault.isEmpty() && digest.isEmpty() && FileDigest.of(data).isPresent()) {
        fault = Optional.of(OTHER_FILE);
      }
      if (fault.isPresent()) {
        faulty.add(data.name());
      }
      return fault;
    }

    @Override
    public void onInterest(boolean isRetransmission) {
      retransmissions += isRetransmission ? 1 : 0;
    }

    @Override
    public void onSegment(Data segment, double share) {
      byte[] content = segment.content();
      segments++;
      bytes += content.length;
      whole.putLong(FileDigest.checksumOf(content, content.length));
      sink.write(content, share);
    }

    @Override
    public void onDone() {
      if (digest.isEmpty() || digest.get().sha256().equals(whole.hash())) {
        done.complete(found.name());
      } else {
        fail(found.name(), "its segments do not make the file that was published");
      }
    }

    @Override
    public void onFailure(Name segment, String reason) {
      fail(
          segment,
          reason.equals(OTHER_FILE)
              ? reason
              : reason
                  + "; check that its producer still runs and has this version, or raise --timeout");
    }

    private void fail(Name name, String reason) {
      done.completeExceptionally(new FailureException("cannot fetch " + name + ": " + reason));
    }
  }
}
