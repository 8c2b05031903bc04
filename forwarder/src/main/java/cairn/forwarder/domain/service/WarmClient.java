package cairn.forwarder.domain.service;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.pipeline.Forwarder;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Sends Interests as this router's own prefetches. Their Data is stored here whatever the caching
 * strategy says, and no router counts them as a consumer's requests.
 */
final class WarmClient {
  private static final long FACE_ID = 4;
  private static final long LIFETIME_MILLIS = 2000;

  private record Pending(Interest interest, Consumer<@Nullable Data> then) {}

  final Scheduler clock;
  final ContentStore store;
  private final Forwarder forwarder;
  private final RandomGenerator random;
  private final SetMultimap<Name, Pending> byName = LinkedHashMultimap.create();
  private @Nullable Face face;

  WarmClient(Forwarder forwarder, RandomGenerator random) {
    this.forwarder = forwarder;
    this.random = random;
    this.clock = forwarder.context().clock();
    this.store = forwarder.context().store();
  }

  /** Later gives {@code then} the Data, or null after a Nack or two seconds. */
  void express(InterestBuilder builder, Consumer<@Nullable Data> then) {
    if (face == null) {
      face =
          forwarder
              .context()
              .faces()
              .addReserved(FACE_ID, FaceSpec.local("internal://warm"), this::receiveLater);
      face.link().congestion().setEnabled(false);
    }
    builder.lifetimeMillis(LIFETIME_MILLIS).nonce(random.nextInt());
    Pending pending = new Pending(builder.build(), then);
    byName.put(pending.interest().name(), pending);
    clock.schedule(TimeUnit.MILLISECONDS.toNanos(LIFETIME_MILLIS), () -> complete(pending, null));
    LinkHeaders headers = new LinkHeaders();
    headers.prefetch = true;
    forwarder.interests().onIncomingInterest(face, builder.build(), headers);
  }

  /** The frame is handled in a later task, because a transport must not re-enter the pipelines. */
  private void receiveLater(Frame frame) {
    byte[] bytes = frame.toBytes();
    clock.execute(() -> receive(LinkFrame.decode(bytes).packet()));
  }

  private void receive(Packet packet) {
    Name name = packet.name();
    for (int length = name.size(); length >= 0; length--) {
      for (Pending pending : List.copyOf(byName.get(name.prefix(length)))) {
        if (packet instanceof Data data && pending.interest().matches(data)) {
          complete(pending, data);
        } else if (packet instanceof Interest nacked
            && nacked.nonce() == pending.interest().nonce()) {
          complete(pending, null);
        }
      }
    }
  }

  private void complete(Pending pending, @Nullable Data data) {
    if (byName.remove(pending.interest().name(), pending)) {
      pending.then().accept(data);
    }
  }
}
