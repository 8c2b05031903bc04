package cairn.forwarder.domain.steering;

import cairn.forwarder.caching.Route;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.pipeline.Forwarder;
import cairn.forwarder.core.pipeline.Redirector;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The forwarder's {@link Redirector} in a domain. It receives steered packets, passes on those that
 * are for other routers, and hands the others to the forwarder's pipelines. {@link Steerer} decides
 * where a miss goes, and {@link SteeringFallback} what happens when that fails.
 */
public final class SteeringPipeline implements Redirector {
  /** Takes the control packets that are for this router. */
  public interface ControlReceiver {
    void receive(Face inFace, Packet packet, boolean isSteered);
  }

  private static final Set<Kind> COPIES = EnumSet.of(Kind.COPY);

  private final Forwarder forwarder;
  private final Counters counters;
  private final SteeringRelay relay;
  private final ControlReceiver control;
  private final ObjLongConsumer<Name> producerRoundTrips;
  private final SteeringFallback fallback;
  private final StoreSearches searches;
  private final Steerer steerer;

  /**
   * @param producerRoundTrips hears how many nanoseconds a face out of the domain took to answer
   */
  public SteeringPipeline(
      Forwarder forwarder,
      SteeringRelay relay,
      Origins origins,
      ControlReceiver control,
      ObjLongConsumer<Name> producerRoundTrips) {
    this.forwarder = forwarder;
    this.counters = forwarder.context().counters();
    this.relay = relay;
    this.control = control;
    this.producerRoundTrips = producerRoundTrips;
    this.fallback = new SteeringFallback(forwarder);
    this.searches = new StoreSearches(forwarder, relay);
    this.steerer = new Steerer(forwarder, relay, origins, searches);
  }

  /**
   * Has every pending steered Interest sent again by the FIB from its ingress. Call it when the
   * paths have changed, as a failed link or router may have lost any of them.
   */
  public void resendSteeredInterests() {
    fallback.fallBackAll();
  }

  @Override
  public void onContentStoreMiss(InRecord request, Route route) {
    steerer.steer(request, route);
  }

  @Override
  public void onRedirectedPacket(
      Face inFace, Packet packet, LinkHeaders headers, Steering steering) {
    boolean isRequest = packet instanceof Interest && !headers.isNack();
    if (inFace.router() == Network.NONE || !relay.understands(steering)) {
      forwarder.responder().refuseRedirected(inFace, packet, headers, steering);
    } else if (!isWellFormed(steering, isRequest) || !Scopes.isContent(packet.name())) {
      inFace
          .link()
          .refuse(Counter.MALFORMED, "its steering header is not valid for this kind of packet");
    } else if (isRequest) {
      onSteeredInterest(inFace, (Interest) packet, headers, steering);
    } else {
      onSteeredAnswer(packet, headers, steering);
    }
  }

  private static boolean isWellFormed(Steering steering, boolean isRequest) {
    return switch (steering.kind()) {
      case TO_CACHE, SEARCH, TO_EGRESS -> isRequest && steering.replyTo() != Steering.NOBODY;
      case REPLY -> !isRequest;
      case NOT_STORED -> !isRequest && steering.replyTo() != Steering.NOBODY;
      case CONTROL -> false;
    };
  }

  private void onSteeredInterest(
      Face inFace, Interest interest, LinkHeaders headers, Steering steering) {
    if (steering.target() != relay.self()) {
      passOn(interest, headers, steering);
    } else if (steering.kind() == Steering.Kind.TO_EGRESS
        && steerer.hasEgressElsewhere(interest.name())) {
      // If it were forwarded from here, it could come to wait for the cache that waits for it.
      refuse(interest, steering);
    } else {
      forwarder.interests().onIncomingInterest(inFace, interest, headers);
    }
  }

  private void passOn(Interest interest, LinkHeaders headers, Steering steering) {
    int hopLimit = interest.hopLimit();
    if (hopLimit > 1) {
      interest.decrementHopLimit();
    }
    if (hopLimit == 0 || hopLimit == 1 || !relay.pass(interest, headers, steering)) {
      refuse(interest, steering);
    }
  }

  private void refuse(Interest interest, Steering steering) {
    LinkHeaders nack = forwarder.responder().newNack(NackReason.NO_ROUTE);
    answer(steering, interest, nack, /* isUpstreamNack= */ false);
  }

  /** Takes a steered Data or Nack, which comes from a neighbour or from this router itself. */
  private void onSteeredAnswer(Packet packet, LinkHeaders headers, Steering steering) {
    boolean isTarget = steering.target() == relay.self();
    if (packet instanceof Data data) {
      relay.spread(data, headers, steering);
      if (isTarget || steering.copyTo() == relay.self()) {
        forwarder.data().onRedirectedData(data, headers, isTarget ? Steerer.STEERED : COPIES);
      }
    } else if (isTarget && steering.kind() == Steering.Kind.NOT_STORED) {
      searches.onNotStored((Interest) packet, steering.replyTo());
    } else if (isTarget) {
      fallback.onNack((Interest) packet, steering, headers.nackReason);
    } else {
      relay.pass(packet, headers, steering);
    }
  }

  @Override
  public boolean canAnswer(Steering request) {
    return relay.understands(request);
  }

  @Override
  public void answer(Steering request, Packet packet, LinkHeaders headers, boolean isUpstreamNack) {
    Steering reply =
        request.kind() == Steering.Kind.SEARCH && packet instanceof Interest
            ? relay.header(
                Steering.Kind.NOT_STORED,
                /* target= */ request.replyTo(),
                /* replyTo= */ request.target(),
                Steering.NOBODY)
            : relay.header(
                Steering.Kind.REPLY,
                request.replyTo(),
                isUpstreamNack ? relay.self() : Steering.NOBODY,
                packet instanceof Data ? request.copyTo() : Steering.NOBODY);
    onSteeredAnswer(packet, headers, reply);
  }

  @Override
  public void onControlPacket(Face inFace, Packet packet, LinkHeaders headers) {
    Steering steering = headers.steering;
    if (inFace.router() == Network.NONE) {
      counters.count(Counter.UNTRUSTED_FIELDS);
    } else if (headers.isNack()) {
      counters.count(Counter.UNSOLICITED_NACKS);
    } else if (steering != null && !relay.understands(steering)) {
      counters.count(Counter.FOREIGN_DOMAIN);
    } else if (steering == null || steering.target() == relay.self()) {
      control.receive(inFace, packet, steering != null);
    } else {
      relay.pass(packet, headers, steering);
    }
  }

  @Override
  public void onRoundTrip(Face upstream, Name name, long nanos) {
    if (upstream.router() == Network.NONE) {
      producerRoundTrips.accept(name, nanos);
    }
  }

  @Override
  public @Nullable Face faceTo(int router) {
    return relay.faceTo(router);
  }
}
