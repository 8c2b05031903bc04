package cairn.tools.apps;

import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.time.Scheduler;
import cairn.tools.apps.endpoints.Segments;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Answers the Interests that reach {@code cairn put}. It serves the segments {@code
 * OBJECT/v=N/seg=K}, and the metadata {@code OBJECT/32=metadata} that names the current version. A
 * CanBePrefix Interest for an object or a version gets the first segment.
 */
final class Publisher implements Server.Responder {
  /** Metadata is stale almost at once, so that only the producer can say what is current. */
  private static final long METADATA_FRESHNESS_MILLIS = 1;

  /** The most packets that wait for a signature. Further Interests are dropped. */
  private static final int MAX_UNSIGNED = 4096;

  /** Finds publications. */
  interface Lookup {
    /**
     * Calls {@code found} or {@code absent}, now or later, or neither if it cannot tell. If the
     * version in {@code wanted} is not available, or there is none, it finds the current one.
     */
    void find(Name wanted, Consumer<Publication> found, Runnable absent);

    /** Returns a lookup that knows one version, whatever becomes of its file. */
    static Lookup of(Publication only) {
      return (wanted, found, absent) -> {
        if (Names.withoutVersion(wanted).equals(Names.withoutVersion(only.version()))) {
          found.accept(only);
        }
      };
    }
  }

  private final Lookup publications;
  private final Duration freshness;
  private final Signer signer;
  private final Scheduler loop;

  /** The Interests whose Data is being signed. A retransmission is not answered a second time. */
  private final Set<Name> signing = new HashSet<>();

  Publisher(Lookup publications, Duration freshness, Signer signer, Scheduler loop) {
    this.publications = publications;
    this.freshness = freshness;
    this.signer = signer;
    this.loop = loop;
  }

  @Override
  public void answer(Interest interest, Consumer<byte[]> reply) {
    Name name = interest.name().withoutDigest();
    Consumer<DataBuilder> send = data -> sign(name, data, reply);
    if (name.segment() >= 0 && name.type(-1) == Tlv.SEGMENT) {
      Name version = Names.parentOf(name);
      if (Names.endsInVersion(version)) {
        sendSegment(version, name.segment(), send);
      }
    } else if (interest.canBePrefix() && Names.endsInMetadata(name)) {
      publications.find(
          Names.parentOf(name),
          found -> send.accept(metadata(name, found)),
          () -> send.accept(noSuchObject(name)));
    } else if (interest.canBePrefix()) {
      sendSegment(name, 0, send);
    }
  }

  /**
   * A segment that is not available gets no answer. Stores would keep a refusal under the segment's
   * name, and consumers could take it for content.
   */
  private void sendSegment(Name wanted, long number, Consumer<DataBuilder> send) {
    publications.find(
        wanted,
        found -> {
          if (wanted.isPrefixOf(found.version())) {
            found.read(number).ifPresent(content -> send.accept(segment(found, number, content)));
          }
        },
        () -> {});
  }

  private DataBuilder segment(Publication publication, long number, byte[] content) {
    return new DataBuilder(publication.version().appendNumber(Tlv.SEGMENT, number))
        .content(content)
        .freshnessMillis(freshness.toMillis())
        .finalSegment(publication.segments() - 1)
        .appMetaInfo(publication.digest().encode());
  }

  /** The packet is named after the version that it tells of, so a store keeps one for each. */
  private static DataBuilder metadata(Name asked, Publication publication) {
    return metadata(asked, Segments.versionOf(publication.version()))
        .content(new TlvWriter().name(publication.version()).toBytes())
        .appMetaInfo(publication.digest().encode());
  }

  private static DataBuilder noSuchObject(Name asked) {
    return metadata(asked, 0).contentType(Fetcher.CONTENT_TYPE_NACK);
  }

  private static DataBuilder metadata(Name asked, long version) {
    return new DataBuilder(asked.appendNumber(Tlv.VERSION, version).appendNumber(Tlv.SEGMENT, 0))
        .freshnessMillis(METADATA_FRESHNESS_MILLIS);
  }

  /** Signing with a key takes far longer than all else, so the worker threads share it. */
  private void sign(Name asked, DataBuilder data, Consumer<byte[]> reply) {
    if (signer.equals(Signer.DIGEST)) {
      reply.accept(data.encode());
    } else if (signing.size() < MAX_UNSIGNED && signing.add(asked)) {
      loop.offload(
          () -> {
            byte[] signed = data.signedBy(signer).encode();
            loop.execute(
                () -> {
                  signing.remove(asked);
                  reply.accept(signed);
                });
          });
    }
  }
}
