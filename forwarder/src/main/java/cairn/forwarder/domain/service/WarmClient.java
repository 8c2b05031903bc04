package cairn.forwarder.domain.service;

import cairn.forwarder.core.face.InternalClient;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.pipeline.Forwarder;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.util.time.Scheduler;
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

  final Scheduler clock;
  final ContentStore store;
  private final Forwarder forwarder;
  private final RandomGenerator random;
  private final InternalClient client;

  WarmClient(Forwarder forwarder, RandomGenerator random) {
    this.forwarder = forwarder;
    this.random = random;
    this.clock = forwarder.context().clock();
    this.store = forwarder.context().store();
    this.client =
        new InternalClient(forwarder.context().faces(), clock, FACE_ID, "internal://warm");
  }

  /** Later gives {@code then} the Data, or null after a Nack or two seconds. */
  void express(InterestBuilder builder, Consumer<@Nullable Data> then) {

    builder.lifetimeMillis(LIFETIME_MILLIS).nonce(random.nextInt());
    client.await(builder.build(), answer -> then.accept(answer.orElse(null)));
    LinkHeaders headers = new LinkHeaders();
    headers.prefetch = true;
    forwarder.interests().onIncomingInterest(client.face(), builder.build(), headers);
  }
}
