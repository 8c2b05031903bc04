package cairn.forwarder.domain.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import com.google.common.math.LongMath;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the object that a name stands for. It asks the producer for its current version, as {@code
 * cairn get} does. Failing that, it takes a fresh packet under the name, and then any.
 */
final class ObjectFinder {
  private static final int CONTENT_TYPE_NACK = 3;

  private final WarmClient client;
  private final Pacer pacer;
  private final Consumer<Optional<Pin>> then;
  private final Deque<InterestBuilder> questions = new ArrayDeque<>();
  private Name name;

  private ObjectFinder(WarmClient client, Pacer pacer, Name name, Consumer<Optional<Pin>> then) {
    this.client = client;
    this.pacer = pacer;
    this.name = name;
    this.then = then;
  }

  /** Later gives {@code then} the object, whose length may be {@link ObjectFetch#UNKNOWN}. */
  static void find(WarmClient client, Pacer pacer, Name name, Consumer<Optional<Pin>> then) {
    new ObjectFinder(client, pacer, name, then).lookFor(name);
  }

  static Name listingOf(Name folder) {
    return folder.append(Tlv.KEYWORD, "ls".getBytes(UTF_8));
  }

  static boolean isMetadata(Name packet) {
    Name object = packet.object();
    return object.size() > 0 && metadataOf(object.prefix(object.size() - 1)).equals(object);
  }

  private static Name metadataOf(Name object) {
    return object.append(Tlv.KEYWORD, "metadata".getBytes(UTF_8));
  }

  private void lookFor(Name wanted) {
    name = wanted;
    questions.clear();
    InterestBuilder fresh = new InterestBuilder(name).canBePrefix(true).mustBeFresh(true);
    InterestBuilder any = new InterestBuilder(name).canBePrefix(true);
    InterestBuilder firstSegment = new InterestBuilder(name.withSegment(0));
    if (name.segment() >= 0) {
      questions.addAll(Collections.nCopies(3, new InterestBuilder(name)));
    } else if (hasVersion(name)) {
      questions.addAll(List.of(firstSegment, any, firstSegment));
    } else {
      // One lost packet must not let a store's older version pass for the current one.
      InterestBuilder metadata =
          new InterestBuilder(metadataOf(name)).canBePrefix(true).mustBeFresh(true);
      questions.addAll(List.of(metadata, metadata, fresh, any, firstSegment));
    }
    askNext();
  }

  private static boolean hasVersion(Name name) {
    return name.segment() < 0 && name.object().size() < name.size();
  }

  private void askNext() {
    InterestBuilder question = questions.poll();
    if (question == null) {
      then.accept(Optional.empty());
      return;
    }
    pacer.submit(
        () ->
            client.express(
                question,
                data -> {
                  pacer.onAnswer(data == null ? 0 : data.size());
                  onAnswer(data);
                }));
  }

  private void onAnswer(@Nullable Data data) {
    if (data == null || isRefusal(data)) {
      askNext();
    } else if (metadataOf(name).isPrefixOf(data.name())) {
      versionIn(data).ifPresentOrElse(this::lookFor, this::askNext);
    } else if (!isOfWantedObject(data.name())) {
      askNext();
    } else {
      Name first = data.name().segment() < 0 ? data.name() : data.name().withSegment(0);
      then.accept(Optional.of(new Pin(first, lengthOf(data))));
    }
  }

  /** A packet further down, such as one file of a folder, is not what was asked for. */
  private boolean isOfWantedObject(Name packet) {
    return packet.object().equals(name.object()) || packet.object().equals(listingOf(name));
  }

  private static long lengthOf(Data data) {
    if (data.name().segment() < 0) {
      return 1;
    }
    return data.lastSegment() < 0
        ? ObjectFetch.UNKNOWN
        : LongMath.saturatedAdd(data.lastSegment(), 1);
  }

  private static boolean isRefusal(Data data) {
    byte[] metaInfo = data.field(Tlv.META_INFO);
    try {
      TlvReader fields = new TlvReader(metaInfo == null ? new byte[0] : metaInfo);
      return fields.find(Tlv.CONTENT_TYPE) && fields.number() == CONTENT_TYPE_NACK;
    } catch (MalformedPacketException e) {
      return true;
    }
  }

  private static Optional<Name> versionIn(Data metadata) {
    try {
      TlvReader content = new TlvReader(metadata.content());
      return Optional.ofNullable(content.find(Tlv.NAME) ? content.name() : null)
          .filter(version -> hasVersion(version) && version.byteSize() <= 2 * Order.MAX_NAME_BYTES);
    } catch (MalformedPacketException e) {
      return Optional.empty();
    }
  }
}
