package cairn.tools.apps;

import cairn.forwarder.input.FailureException;
import cairn.forwarder.input.InputException;
import cairn.forwarder.packet.Tlv;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Optional;
import net.named_data.jndn.Data;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import net.named_data.jndn.util.Blob;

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
    boolean versioned = Packets.endsInVersion(name);
    this.prefix = versioned ? name.getPrefix(-1) : name;
    this.version = versioned ? name : Packets.child(name, versionOfNow());
    this.segmentSize = segmentSize;
    this.freshness = freshness;
    copy =
        FileChannel.open(
            Files.createTempFile("cairn-put", null),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    size = content.transferTo(Channels.newOutputStream(copy));
    int fullest = encode(segments() - 1, new byte[(int) Math.min(size, segmentSize)]).size();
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

  Optional<Blob> answer(Interest interest) {
    Name name = interest.getName();
    if (name.size() == version.size() + 1
        && version.isPrefixOf(name)
        && Packets.isNumber(name.get(-1), Tlv.SEGMENT)) {
      long number = name.get(-1).toNumber();
      return number >= 0 && number < segments() ? Optional.of(segment(number)) : Optional.empty();
    }
    if (!interest.getCanBePrefix()) {
      return Optional.empty();
    }
    if (name.equals(Packets.child(prefix, Packets.METADATA))) {
      Name full = Packets.child(name, versionOfNow()).append(Packets.number(Tlv.SEGMENT, 0));
      Blob content = version.wireEncode(Packets.FORMAT);
      return Optional.of(Packets.seal(Packets.data(full, content, METADATA_FRESHNESS)));
    }
    return name.isPrefixOf(version) ? Optional.of(segment(0)) : Optional.empty();
  }

  private Blob segment(long number) {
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

  private Blob encode(long number, byte[] content) {
    Name name = Packets.child(version, Packets.number(Tlv.SEGMENT, number));
    Data data = Packets.data(name, new Blob(content, false), freshness);
    data.getMetaInfo().setFinalBlockId(Packets.number(Tlv.SEGMENT, segments() - 1));
    return Packets.seal(data);
  }

  private static Name.Component versionOfNow() {
    return Packets.number(Tlv.VERSION, System.currentTimeMillis());
  }

  @Override
  public void close() throws IOException {
    copy.close();
  }
}
