package cairn.forwarder.domain.service;

import cairn.forwarder.core.store.Embargo;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.domain.messaging.ControlChannel;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Keeps this router's {@link PurgeLog} equal to its neighbours'. A neighbour gets the whole log
 * when its link comes up, and after that each new purge at once, so a purge crosses a link ahead of
 * the Interests that follow it. As a message may be lost, nothing is stored under a purged prefix
 * until every neighbour has acknowledged the purge.
 *
 * <p>Each message also says whether it was the sender's last, which {@link CatchUp} waits for.
 */
final class PurgeFlooder implements DomainAgent.AdjacencyListener {
  private static final int CONTACTS = 146;
  private static final int PAGE_BYTES = 4000;

  /** Takes a neighbour's purges, and the horizon of its log. */
  interface Receiver {
    void onPurges(List<PurgeLog.Purge> purges, long horizon, int from);
  }

  private final ControlChannel channel;
  private final int topology;
  private final PurgeLog log;
  private final Embargo embargo;
  private final CatchUp catchUp;
  private final Receiver receiver;

  /** The neighbours whose links work both ways, by router number. */
  private final Map<Integer, Adjacent> adjacent = new HashMap<>();

  /** The latest {@link CatchUp#round} that each neighbour has told of. */
  private final Map<Integer, Long> rounds = new HashMap<>();

  PurgeFlooder(
      DomainAgent agent, PurgeLog log, Embargo embargo, CatchUp catchUp, Receiver receiver) {
    this.channel = agent.channel();
    this.topology = agent.settings().network().topologyFingerprint();
    this.log = log;
    this.embargo = embargo;
    this.catchUp = catchUp;
    this.receiver = receiver;
    channel.listen(ControlChannel.Port.PURGES, this::receive);
    agent.setAdjacencyListener(this);
  }

  void close() {
    List.copyOf(adjacent.keySet()).forEach(this::onLost);
  }

  Set<Integer> adjacentRouters() {
    return adjacent.keySet();
  }

  @Override
  public void onTwoWay(int router, long incarnation) {
    Adjacent before = adjacent.get(router);
    if (before == null || before.incarnation != incarnation) {
      onLost(router);
      Adjacent neighbour = new Adjacent(router, incarnation);
      adjacent.put(router, neighbour);
      neighbour.offer(log.newestFirst());
    }
  }

  @Override
  public void onLost(int router) {
    Adjacent lost = adjacent.remove(router);
    if (lost != null) {
      lost.queued.forEach(embargo::allow);
      lost.unacknowledged.forEach(embargo::allow);
    }
  }

  /** Sends these purges, and the state of the catch-up, to all neighbours but one. */
  void flood(List<PurgeLog.Purge> purges, int except) {
    for (Adjacent neighbour : adjacent.values()) {
      if (neighbour.router != except) {
        neighbour.offer(purges);
      }
    }
  }

  private byte[] receive(int from, TlvReader fields) {
    boolean hasSameNetwork = (int) fields.varNumber() == topology;
    long round = fields.varNumber();
    boolean isLast = fields.varNumber() == catchUp.round();
    boolean isCurrent = fields.varNumber() != 0;
    long horizon = fields.varNumber();
    BitSet contacts = BitSet.valueOf(fields.expect(CONTACTS).value());
    List<PurgeLog.Purge> purges = new ArrayList<>();
    while (fields.hasRemaining()) {
      long time = fields.varNumber();
      Name prefix = fields.expect(Tlv.NAME).name();
      if (prefix.byteSize() > Order.MAX_NAME_BYTES) {
        throw new MalformedPacketException("a purged prefix is too long");
      }
      purges.add(new PurgeLog.Purge(prefix, time));
    }
    receiver.onPurges(purges, horizon, from);
    if (isLast) {
      catchUp.onWholeLog(from, isCurrent, hasSameNetwork ? contacts : new BitSet());
    }
    Adjacent neighbour = adjacent.get(from);
    if (!Objects.equals(rounds.put(from, round), round) && neighbour != null) {
      neighbour.offer(List.of());
    }
    return new byte[0];
  }

  /**
   * A neighbour, and the prefixes whose purges it has not acknowledged. It has one message at a
   * time.
   */
  private final class Adjacent {
    final int router;
    final long incarnation;
    final Set<Name> queued = new LinkedHashSet<>();
    final List<Name> unacknowledged = new ArrayList<>();
    private boolean hasNews;
    private boolean isSending;

    Adjacent(int router, long incarnation) {
      this.router = router;
      this.incarnation = incarnation;
    }

    void offer(List<PurgeLog.Purge> purges) {
      for (PurgeLog.Purge purge : purges) {
        if (queued.add(purge.prefix())) {
          embargo.refuse(purge.prefix());
        }
      }
      hasNews = true;
      sendNext();
    }

    private void sendNext() {
      if (isSending || (!hasNews && queued.isEmpty())) {
        return;
      }
      int bytes = 0;
      for (Iterator<Name> each = queued.iterator(); each.hasNext() && bytes < PAGE_BYTES; ) {
        Name prefix = each.next();
        each.remove();
        unacknowledged.add(prefix);
        bytes += prefix.byteSize() + 16;
      }
      isSending = true;
      hasNews = false;
      transmit();
    }

    private void transmit() {
      if (equals(adjacent.get(router))) {
        channel.call(
            router,
            ControlChannel.Port.PURGES,
            this::page,
            reply -> onAcknowledged(),
            this::transmit);
      }
    }

    private void onAcknowledged() {
      if (equals(adjacent.get(router))) {
        unacknowledged.forEach(embargo::allow);
        unacknowledged.clear();
        isSending = false;
        sendNext();
      }
    }

    /**
     * The last page quotes the receiver's round, so that it cannot be an old one that was delayed.
     */
    private TlvWriter page() {
      TlvWriter page =
          new TlvWriter()
              .varNumber(Integer.toUnsignedLong(topology))
              .varNumber(catchUp.round())
              .varNumber(queued.isEmpty() ? rounds.getOrDefault(router, 0L) : 0)
              .varNumber(catchUp.isCurrent() ? 1 : 0)
              .varNumber(log.horizon())
              .element(CONTACTS, catchUp.contacts().toByteArray());
      for (Name prefix : unacknowledged) {
        PurgeLog.Purge purge = log.of(prefix);
        if (purge != null) {
          page.varNumber(purge.time()).name(prefix);
        }
      }
      return page;
    }
  }
}
