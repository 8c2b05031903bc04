package cairn.forwarder.daemon.trust;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.InternalClient;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Fetches certificates over NDN, on the router's thread. */
public final class CertificateFetcher {
  private static final int TRIES = 3;
  private static final long MILLIS_PER_TRY = 1000;
  private static final int MAX_STORED_VERSIONS = 64;

  private record Wanted(Name name, long faceId) {}

  private final InternalClient client;
  private final ContentStore store;
  private final Map<Wanted, List<Consumer<Optional<Data>>>> waiting = new HashMap<>();

  public CertificateFetcher(InternalClient client, ContentStore store) {
    this.client = client;
    this.store = store;
  }

  /** Throws {@link MalformedPacketException} if no Interest can have that name. */
  static Interest interestFor(Name locator) {
    return new InterestBuilder(locator)
        .canBePrefix(!locator.endsInDigest())
        .lifetimeMillis(MILLIS_PER_TRY)
        .build();
  }

  /**
   * Sends the Interest along the FIB's routes, and also to the face {@code faceId} unless that is
   * 0.
   */
  void fetch(Interest interest, long faceId, Consumer<Optional<Data>> then) {
    Wanted wanted = new Wanted(interest.name(), faceId);
    List<Consumer<Optional<Data>>> line = waiting.computeIfAbsent(wanted, key -> new ArrayList<>());
    line.add(then);
    if (line.size() == 1) {
      ask(interest, wanted, TRIES);
    }
  }

  private void ask(Interest interest, Wanted wanted, int triesLeft) {
    client.express(
        interest,
        wanted.faceId() == 0
            ? List.of(InternalClient.BY_FIB)
            : List.of(InternalClient.BY_FIB, wanted.faceId()),
        answer -> {
          if (answer.isEmpty() && triesLeft > 1) {
            ask(interest, wanted, triesLeft - 1);
          } else {
            requireNonNull(waiting.remove(wanted)).forEach(each -> each.accept(answer));
          }
        });
  }

  /** Whether the Data answers one of its Interests. */
  boolean awaits(Data data) {
    return client.awaits(data);
  }

  /**
   * Erases a forged or expired certificate from the store, which would otherwise keep answering
   * with it.
   */
  void discard(Name certificate) {
    store.erase(certificate, MAX_STORED_VERSIONS);
  }
}
