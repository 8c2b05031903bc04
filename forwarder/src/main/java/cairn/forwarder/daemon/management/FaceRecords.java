package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.FaceCounters;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.time.Scheduler;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * The datasets of the {@code faces} module ({@code list}, {@code query} and {@code channels}), and
 * its stream of {@code events}.
 */
final class FaceRecords {
  static final long LOCAL_FIELDS = 1;
  static final long RELIABILITY = 2;
  static final long CONGESTION_MARKING = 4;

  private static final int FACE_STATUS = 128;
  private static final int CHANNEL_STATUS = 130;
  private static final int URI_SCHEME = 131;
  private static final int SCOPE = 132;
  private static final int LINK_TYPE = 134;
  private static final int IN_BYTES = 148;
  private static final int OUT_BYTES = 149;
  private static final int QUERY_FILTER = 150;
  private static final int EVENT = 192;
  private static final int EVENT_KIND = 193;

  private final FaceTable faces;
  private final Dialer dialer;
  private final Scheduler clock;

  FaceRecords(FaceTable faces, Dialer dialer, Scheduler clock) {
    this.faces = faces;
    this.dialer = dialer;
    this.clock = clock;
  }

  void addTo(Dispatcher dispatcher) {
    dispatcher.dataset("faces/list", name -> list(face -> true));
    dispatcher.dataset("faces/query", name -> list(filterIn(name)));
    dispatcher.dataset("faces/channels", name -> channels());
    NotificationStream events = dispatcher.stream("faces/events");
    faces.addListener(
        (face, event) -> kindOf(event).ifPresent(kind -> events.post(notification(face, kind))));
  }

  static long codeOf(Persistency persistency) {
    return switch (persistency) {
      case PERSISTENT -> 0;
      case ON_DEMAND -> 1;
      case PERMANENT -> 2;
    };
  }

  static long flagsOf(Face face) {
    return (face.link().hasLocalFields() ? LOCAL_FIELDS : 0)
        | (face.link().hasReliability() ? RELIABILITY : 0)
        | (face.link().congestion().isEnabled() ? CONGESTION_MARKING : 0);
  }

  static int mtuOf(Face face) {
    return Math.min(face.link().mtu(), Tlv.MAX_PACKET_SIZE);
  }

  private TlvWriter list(Predicate<Face> filter) {
    TlvWriter out = new TlvWriter();
    faces.all().stream().filter(filter).forEach(face -> out.element(FACE_STATUS, statusOf(face)));
    return out;
  }

  private TlvWriter statusOf(Face face) {
    TlvWriter out = identify(face, new TlvWriter());
    long timeout = dialer.idleTimeout().toNanos();
    if (face.persistency() == Persistency.ON_DEMAND
        && face.spec().maxMtu() != FaceSpec.UNLIMITED
        && timeout > 0) {
      long left = Math.max(0, face.lastHeard() + timeout - clock.now());
      out.number(ControlField.EXPIRATION_PERIOD.type(), TimeUnit.NANOSECONDS.toMillis(left));
    }
    classify(face, out)
        .number(ControlField.MARKING_INTERVAL.type(), face.link().congestion().intervalNanos())
        .number(ControlField.CONGESTION_THRESHOLD.type(), face.link().congestion().thresholdBytes())
        .number(ControlField.MTU.type(), mtuOf(face));
    FaceCounters counts = face.counters();
    new PacketCounts(counts.inInterests, counts.inData, counts.inNacks).writeAsIncoming(out);
    new PacketCounts(counts.outInterests, counts.outData, counts.outNacks).writeAsOutgoing(out);
    return out.number(IN_BYTES, counts.inBytes)
        .number(OUT_BYTES, counts.outBytes)
        .number(ControlField.FLAGS.type(), flagsOf(face));
  }

  private static TlvWriter identify(Face face, TlvWriter out) {
    return out.number(ControlField.FACE_ID.type(), face.id())
        .text(ControlField.URI.type(), face.spec().remoteUri())
        .text(ControlField.LOCAL_URI.type(), face.spec().localUri());
  }

  private static TlvWriter classify(Face face, TlvWriter out) {
    return out.number(SCOPE, scopeOf(face))
        .number(ControlField.PERSISTENCY.type(), codeOf(face.persistency()))
        .number(LINK_TYPE, linkTypeOf(face));
  }

  private static long scopeOf(Face face) {
    return face.isLocal() ? 1 : 0;
  }

  private static long linkTypeOf(Face face) {
    return face.spec().isMultiAccess() ? 1 : 0;
  }

  private static Predicate<Face> filterIn(Name name) {
    Refusal.unless(name.size() > Dispatcher.VERB_LENGTH, ControlResponse.MALFORMED, "no filter");
    Map<Integer, Predicate<Face>> conditions = new HashMap<>();
    for (TlvReader field = name.at(-1).children().expect(QUERY_FILTER).children(); field.next(); ) {
      conditions.putIfAbsent(field.type(), conditionOf(field));
    }
    return face -> conditions.values().stream().allMatch(condition -> condition.test(face));
  }

  private static Predicate<Face> conditionOf(TlvReader field) {
    int type = field.type();
    String text = field.text();
    if (type == URI_SCHEME) {
      return face ->
          face.spec().remoteUri().startsWith(text + "://")
              || face.spec().localUri().startsWith(text + "://");
    } else if (type == ControlField.URI.type()) {
      return face -> face.spec().remoteUri().equals(text);
    } else if (type == ControlField.LOCAL_URI.type()) {
      return face -> face.spec().localUri().equals(text);
    } else if (type == ControlField.FACE_ID.type()) {
      return equalTo(field.number(), Face::id);
    } else if (type == ControlField.PERSISTENCY.type()) {
      return equalTo(field.number(), face -> codeOf(face.persistency()));
    } else if (type == SCOPE) {
      return equalTo(field.number(), FaceRecords::scopeOf);
    }
    return type == LINK_TYPE ? equalTo(field.number(), FaceRecords::linkTypeOf) : face -> true;
  }

  private static Predicate<Face> equalTo(long wanted, ToLongFunction<Face> property) {
    return face -> property.applyAsLong(face) == wanted;
  }

  private TlvWriter channels() {
    TlvWriter out = new TlvWriter();
    for (Endpoint endpoint : dialer.endpoints()) {
      if (endpoint.networkInterface().isEmpty()) {
        out.element(
            CHANNEL_STATUS,
            new TlvWriter().text(ControlField.LOCAL_URI.type(), endpoint.toString()));
      }
    }
    return out;
  }

  private static OptionalInt kindOf(FaceTable.Event event) {
    return switch (event) {
      case CREATED -> OptionalInt.of(1);
      case DESTROYED -> OptionalInt.of(2);
      case UP -> OptionalInt.of(3);
      case DOWN -> OptionalInt.of(4);
      case REACHABILITY -> OptionalInt.empty();
    };
  }

  private static byte[] notification(Face face, int kind) {
    return classify(face, identify(face, new TlvWriter().number(EVENT_KIND, kind)))
        .number(ControlField.FLAGS.type(), flagsOf(face))
        .wrap(EVENT);
  }
}
