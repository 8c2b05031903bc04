package cairn.forwarder.domain.linkstate;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.domain.linkstate.LsaEntry.Adjacency;
import cairn.forwarder.domain.messaging.ControlChannel;
import cairn.forwarder.domain.messaging.LocalRouter;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Floods LSAs reliably. Each new LSA is queued for every neighbour, and stays queued until that
 * neighbour acknowledges it, however long its link is down. A neighbour that is new or has
 * restarted is sent the whole database.
 */
public final class Flooder {
  /** The most batches that may await an acknowledgement from one neighbour. */
  private static final int WINDOW = 4;

  private static final byte[] ACKNOWLEDGED = new byte[0];

  /** Hears of what bears on this router's own advertisement. */
  public interface Listener {
    /** {@link Flooder#isSynchronised} has changed for some neighbour. */
    void onSynchronisationChanged();

    /** A neighbour has sent one of this router's own LSAs, which may date from before a restart. */
    void onOwnLsa(Lsa lsa, boolean isNewer);
  }

  private final LinkStateDatabase database;
  private final ControlChannel channel;
  private final Scheduler scheduler;
  private final LinkStateDatabase.Listener routing;
  private final Predicate<String> isMember;
  private final Map<Integer, Peer> peers = new TreeMap<>();
  private final Alarm sender;
  private @Nullable Listener listener;

  /**
   * @param isMember tells the routers of the domain from those that have left, whose LSAs are not
   *     passed on
   * @param isConverged whether this router and its neighbours have just started from a {@link
   *     ConvergedState}
   */
  public Flooder(
      LocalRouter local,
      LinkStateDatabase database,
      ControlChannel channel,
      Scheduler scheduler,
      LinkStateDatabase.Listener routing,
      Predicate<String> isMember,
      boolean isConverged) {
    this.database = database;
    this.channel = channel;
    this.scheduler = scheduler;
    this.sender = new Alarm(scheduler, () -> peers.values().forEach(this::send));
    this.routing = routing;
    this.isMember = isMember;
    for (int router : local.network().neighbours(local.self())) {
      Peer peer = new Peer(router);
      peer.isSynchronised =
          database.own.get(local.network().name(router)) instanceof Adjacency link
              && link.isSynchronised();
      peer.isListening = isConverged;
      peer.incarnation =
          isConverged ? OptionalLong.of(ConvergedState.INCARNATION) : OptionalLong.empty();
      peers.put(router, peer);
    }
    channel.listen(ControlChannel.Port.LSAS, this::receive);
  }

  public void close() {
    sender.cancel();
  }

  public void setListener(Listener value) {
    listener = value;
  }

  /** Whether the neighbour has acknowledged every LSA that it lacked when its link came up. */
  boolean isSynchronised(int router) {
    return requireNonNull(peers.get(router)).isSynchronised;
  }

  /** Starts or resumes flooding to a neighbour whose link works both ways. */
  public void onTwoWay(int router, long incarnation) {
    Peer peer = requireNonNull(peers.get(router));
    if (!peer.incarnation.equals(OptionalLong.of(incarnation))) {
      if (peer.incarnation.isPresent()) {
        onLost(router);
      }
      peer.incarnation = OptionalLong.of(incarnation);
      database.routers().stream()
          .filter(isMember)
          .forEach(other -> database.lsasOf(other).forEach(lsa -> peer.queued.add(lsa.id)));
    }
    if (!peer.isListening) {
      peer.isListening = true;
      peer.lacking.addAll(peer.queued);
    }
    send(peer);
  }

  /** Stops sending to a neighbour that no longer answers. */
  public void onLost(int router) {
    Peer peer = requireNonNull(peers.get(router));
    peer.isListening = false;
    setSynchronised(peer, false);
  }

  /** Floods new versions of this router's own LSAs. */
  void flood(List<Lsa> lsas) {
    lsas.forEach(lsa -> accept(lsa, Network.NONE));
    peers.values().forEach(this::send);
  }

  private byte[] receive(int from, TlvReader batch) {
    Peer source = peers.get(from);
    if (source == null) {
      throw new MalformedPacketException(
          "an advertisement came from a router that is not a neighbour");
    }
    // LSAs that arrive together are passed on together, and before the routes change.
    sender.ringBy(scheduler.now());
    while (batch.find(Lsa.TYPE)) {
      Lsa lsa = Lsa.read(batch.children(), database::get);
      Lsa known = database.get(lsa.id);
      boolean isNewer = known == null || lsa.supersedes(known);
      if (lsa.id.router().equals(database.self())) {
        requireNonNull(listener).onOwnLsa(lsa, isNewer);
      } else if (isNewer) {
        accept(lsa, from);
      }
      if (known != null && known.supersedes(lsa)) {
        source.queued.add(lsa.id);
      } else {
        // The neighbour has this version, so it need not be sent there.
        source.queued.remove(lsa.id);
        source.lacking.remove(lsa.id);
      }
    }
    return ACKNOWLEDGED;
  }

  private void accept(Lsa lsa, int from) {
    database.put(lsa, routing);
    peers.values().stream()
        .filter(peer -> peer.router != from)
        .forEach(peer -> peer.queued.add(lsa.id));
  }

  private void send(Peer peer) {
    while (peer.isListening && peer.batchesInFlight < WINDOW && !peer.queued.isEmpty()) {
      sendBatch(peer);
    }
    if (peer.isListening && peer.lacking.isEmpty()) {
      setSynchronised(peer, true);
    }
  }

  private void sendBatch(Peer peer) {
    TlvWriter batch = new TlvWriter();
    List<Lsa.Id> sent = new ArrayList<>();
    for (Iterator<Lsa.Id> queued = peer.queued.iterator(); queued.hasNext(); ) {
      Lsa.Id id = queued.next();
      Lsa lsa = database.get(id);
      if (lsa != null) {
        if (batch.size() > 0 && batch.size() + lsa.size() > Lsa.MAX_BYTES) {
          break;
        }
        lsa.writeTo(batch);
      }
      sent.add(id);
      queued.remove();
    }
    peer.batchesInFlight++;
    channel.call(
        peer.router,
        ControlChannel.Port.LSAS,
        () -> batch,
        reply -> onBatchEnded(peer, () -> sent.forEach(peer.lacking::remove)),
        () -> onBatchEnded(peer, () -> peer.queued.addAll(sent)));
  }

  private void onBatchEnded(Peer peer, Runnable outcome) {
    peer.batchesInFlight--;
    outcome.run();
    send(peer);
  }

  private void setSynchronised(Peer peer, boolean value) {
    if (peer.isSynchronised != value) {
      peer.isSynchronised = value;
      requireNonNull(listener).onSynchronisationChanged();
    }
  }

  /** The state of flooding towards one neighbour. */
  private static final class Peer {
    final int router;
    final Set<Lsa.Id> queued = new LinkedHashSet<>();

    /** The LSAs that were queued when its link came up, and that it has not acknowledged yet. */
    final Set<Lsa.Id> lacking = new HashSet<>();

    OptionalLong incarnation = OptionalLong.empty();
    boolean isListening;
    boolean isSynchronised;
    int batchesInFlight;

    Peer(int router) {
      this.router = router;
    }
  }
}
