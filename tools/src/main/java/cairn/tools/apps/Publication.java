package cairn.tools.apps;

import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.tools.apps.endpoints.Segments;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Optional;

/**
 * One version of a file, as segments. It serves a private copy on disk, so that its size is not
 * bound by memory and a later edit cannot change what a published name means.
 */
final class Publication implements AutoCloseable {
  private static final Duration METADATA_FRESHNESS = Duration.ofMillis(10);

  private final Name prefix;
  private final Name version;
  private final int segmentSize;
  private final Duration freshness;
  private final FileChannel copy;
  private final long size;

  /** The name is given a version, the time now, unless it ends in one. */
  Publication(Name name, InputStream content, int segmentSize, Duration freshness)
      throws IOException {
    boolean versioned = Names.endsInVersion(name);
    this.prefix = versioned ? name.prefix(name.size() - 1) : name;
    this.version = versioned ? name : versionedNow(name);
    this.segmentSize = segmentSize;
    this.freshness = freshness;
    copy =
        FileChannel.open(
            Files.createTempFile("cairn-put", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    size = content.transferTo(Channels.newOutputStream(copy));
    int fullest = encode(segments() - 1, new byte[(int) Math.min(size, segmentSize)]).length;
    if (fullest > Tlv.MAX_PACKET_SIZE) {
      close();
      throw new InputException(
          String.format(
              "a segment would take %d bytes, over the limit of %d; shorten the name or lower --size",
              fullest, Tlv.MAX_PACKET_SIZE));
    }
  }

  Name prefix() {
    return prefix;
  }

  Name version() {
    return version;
  }

  long size() {
    return size;
  }

  /** An empty file has one, with no content. */
  long segments() {
    return Math.max(1, (size + segmentSize - 1) / segmentSize);
  }

  Optional<byte[]> answer(Interest interest) {
    Name name = interest.name();
    if (name.size() == version.size() + 1
        && version.isPrefixOf(name)
        && name.type(-1) == Tlv.SEGMENT) {
      long number = Segments.numberOf(name);
      return number >= 0 && number < segments() ? Optional.of(segment(number)) : Optional.empty();
    }
    if (!interest.canBePrefix()) {
      return Optional.empty();
    }
    if (name.equals(Names.metadataOf(prefix))) {
      return Optional.of(
          new DataBuilder(versionedNow(name).appendNumber(Tlv.SEGMENT, 0))
              .content(new TlvWriter().name(version).toBytes())
              .freshnessMillis(METADATA_FRESHNESS.toMillis())
              .encode());
    }
    return name.isPrefixOf(version) ? Optional.of(segment(0)) : Optional.empty();
  }

  private byte[] segment(long number) {
    long start = number * segmentSize;
    ByteBuffer content = ByteBuffer.allocate((int) Math.min(segmentSize, size - start));
    try {
      while (content.hasRemaining()) {
        if (copy.read(content, start + content.position()) < 0) {
          throw new IOException("it was cut short");
        }
      }
    } catch (IOException e) {
      throw new FailureException("cannot read the copy being served: " + e.getMessage(), e);
    }
    return encode(number, content.array());
  }

  private byte[] encode(long number, byte[] content) {
    return new DataBuilder(version.appendNumber(Tlv.SEGMENT, number))
        .content(content)
        .freshnessMillis(freshness.toMillis())
        .finalSegment(segments() - 1)
        .encode();
  }

  private static Name versionedNow(Name name) {
    return name.appendNumber(Tlv.VERSION, System.currentTimeMillis());
  }

  @Override
  public void close() throws IOException {
    copy.close();
  }
}
