package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.CongestionMarker;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.management.Dispatcher.Format;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.daemon.transport.MacAddresses;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The commands of the {@code faces} module: {@code create}, {@code update} and {@code destroy}. */
final class FaceCommands {
  private static final long LAST_RESERVED_ID = FaceTable.FIRST_ORDINARY_ID - 1;

  private static final String DEVICE = "dev://";
  private static final int MAX_PERSISTENT_FACES = 16_384;

  private final FaceTable faces;
  private final Dialer dialer;
  private final Predicate<Face> isConfigured;

  FaceCommands(FaceTable faces, Dialer dialer, Predicate<Face> isConfigured) {
    this.isConfigured = isConfigured;
    this.faces = faces;
    this.dialer = dialer;
  }

  void addTo(Dispatcher dispatcher) {
    dispatcher.asyncCommand(
        "faces/create",
        Format.needs(ControlField.URI).allows(settingsAnd(ControlField.LOCAL_URI)),
        this::create);
    dispatcher.asyncCommand(
        "faces/update", Format.needs().allows(settingsAnd(ControlField.FACE_ID)), this::update);
    dispatcher.command("faces/destroy", Format.needs(ControlField.FACE_ID), this::destroy);
  }

  private static ControlField[] settingsAnd(ControlField other) {
    return new ControlField[] {
      other,
      ControlField.FLAGS,
      ControlField.MASK,
      ControlField.PERSISTENCY,
      ControlField.MARKING_INTERVAL,
      ControlField.CONGESTION_THRESHOLD,
      ControlField.MTU
    };
  }

  private void create(AuthorizedCommand call) {
    ControlParameters asked = call.parameters();
    FaceUri uri = uriIn(asked);
    Persistency persistency = persistencyIn(asked, Persistency.PERSISTENT);
    notAcceptableIf(persistency == Persistency.ON_DEMAND, "an outgoing face cannot be on-demand");
    notAcceptableIf(
        asked.number(ControlField.MTU, LinkFrame.MIN_MTU) < LinkFrame.MIN_MTU,
        "the least MTU is " + LinkFrame.MIN_MTU);
    Refusal.unless(
        faces.all().stream().filter(face -> face.persistency() != Persistency.ON_DEMAND).count()
            < MAX_PERSISTENT_FACES,
        ControlResponse.OVERLOADED,
        "there are too many faces; destroy one");
    dialer.open(
        uri,
        persistency,
        new Dialer.Outcome() {
          @Override
          public void opened(Face face, boolean isNew) {
            call.reply().accept(isNew ? finishCreating(face, asked) : alreadyExists(face));
          }

          @Override
          public void failed(String reason) {
            call.reply()
                .accept(
                    ControlResponse.of(
                        ControlResponse.UNREACHABLE, "cannot reach " + uri + ": " + reason));
          }
        });
  }

  private static FaceUri uriIn(ControlParameters asked) {
    String text = asked.text(ControlField.URI);
    notAcceptableIf(
        text.matches("(?s)[\\w+]+://.*")
            && FaceUri.protocolOf(text).filter(Protocol::canDial).isEmpty(),
        "a face can be created only with one of " + Protocol.dialledSchemes());
    FaceUri uri;
    try {
      uri = FaceUri.parse(text);
    } catch (IllegalArgumentException e) {
      throw new Refusal(ControlResponse.MALFORMED, String.valueOf(e.getMessage()));
    }
    String local = asked.has(ControlField.LOCAL_URI) ? asked.text(ControlField.LOCAL_URI) : "";
    if (uri.protocol() != Protocol.ETHER) {
      notAcceptableIf(!local.isEmpty(), "only an ether face has a local URI");
      return uri;
    }
    notAcceptableIf(
        !local.startsWith(DEVICE), "an ether face needs a local URI, such as dev://eth0");
    notAcceptableIf(MacAddresses.isGroup(uri.hostWithoutZone()), "groups are joined by the config");
    return uri.withZone(local.substring(DEVICE.length()));
  }

  private static void notAcceptableIf(boolean condition, String text) {
    Refusal.unless(!condition, ControlResponse.NOT_ACCEPTABLE, text);
  }

  private static Persistency persistencyIn(ControlParameters asked, Persistency whenAbsent) {
    long code = asked.number(ControlField.PERSISTENCY, FaceRecords.codeOf(whenAbsent));
    return Stream.of(Persistency.values())
        .filter(persistency -> FaceRecords.codeOf(persistency) == code)
        .findFirst()
        .orElseThrow(() -> new Refusal(ControlResponse.MALFORMED, "the persistency is unknown"));
  }

  private static ControlResponse finishCreating(Face face, ControlParameters asked) {
    if (asked.flag(FaceRecords.LOCAL_FIELDS, false) && !face.isLocal()) {
      face.close();
      return ControlResponse.of(ControlResponse.NOT_ACCEPTABLE, "local fields need a local face");
    }
    apply(asked, face);
    return ControlResponse.ok(described(face));
  }

  private static ControlResponse alreadyExists(Face face) {
    return new ControlResponse(ControlResponse.CONFLICT, "the face exists", described(face));
  }

  private void update(AuthorizedCommand call) {
    Face face = faces.get(call.faceId());
    if (face == null) {
      throw new Refusal(ControlResponse.NOT_FOUND, "there is no such face");
    }
    ControlParameters asked = call.parameters();
    Persistency persistency = persistencyIn(asked, face.persistency());
    ControlParameters refused = new ControlParameters();
    long badFlags =
        (asked.flag(FaceRecords.LOCAL_FIELDS, false) && !face.isLocal()
                ? FaceRecords.LOCAL_FIELDS
                : 0)
            | (asked.flag(FaceRecords.RELIABILITY, false) && face.spec().isMultiAccess()
                ? FaceRecords.RELIABILITY
                : 0)
            | (face.id() <= LAST_RESERVED_ID ? asked.number(ControlField.MASK, 0) : 0);
    if (badFlags != 0) {
      refused
          .with(ControlField.FLAGS, asked.number(ControlField.FLAGS, 0) & badFlags)
          .with(ControlField.MASK, badFlags);
    }
    if (!canBecome(face, persistency)) {
      refused.with(ControlField.PERSISTENCY, FaceRecords.codeOf(persistency));
    }
    if (asked.has(ControlField.MTU)
        && (asked.number(ControlField.MTU, 0) < LinkFrame.MIN_MTU
            || face.spec().maxMtu() == FaceSpec.UNLIMITED)) {
      refused.with(ControlField.MTU, asked.number(ControlField.MTU, 0));
    }
    if (refused.fields().isEmpty()) {
      face.setPersistency(persistency);
      apply(asked, face);
      call.reply().accept(ControlResponse.ok(settingsOf(face)));
    } else {
      call.reply()
          .accept(
              new ControlResponse(
                  ControlResponse.CONFLICT, "this face does not support those settings", refused));
    }
  }

  /** A face that was not made on demand cannot become so, and an accepted stream cannot redial. */
  private boolean canBecome(Face face, Persistency wanted) {
    if (wanted == face.persistency()) {
      return true;
    }
    boolean isAcceptedStream =
        face.persistency() == Persistency.ON_DEMAND && face.spec().maxMtu() == FaceSpec.UNLIMITED;
    return wanted != Persistency.ON_DEMAND
        && !isAcceptedStream
        && !isConfigured.test(face)
        && face.id() > LAST_RESERVED_ID;
  }

  private static void apply(ControlParameters asked, Face face) {
    CongestionMarker marker = face.link().congestion();
    face.link().setLocalFields(asked.flag(FaceRecords.LOCAL_FIELDS, face.link().hasLocalFields()));
    face.link().setReliability(asked.flag(FaceRecords.RELIABILITY, face.link().hasReliability()));
    if (asked.has(ControlField.MTU)) {
      face.link().setMtu(asked.number(ControlField.MTU, 0));
    }
    marker.setEnabled(asked.flag(FaceRecords.CONGESTION_MARKING, marker.isEnabled()));
    marker.setIntervalNanos(
        Math.min(
            asked.number(ControlField.MARKING_INTERVAL, marker.intervalNanos()),
            TimeUnit.DAYS.toNanos(1)));
    marker.setThresholdBytes(
        asked.number(ControlField.CONGESTION_THRESHOLD, marker.thresholdBytes()));
  }

  private ControlParameters destroy(AuthorizedCommand call) {
    long id = call.parameters().number(ControlField.FACE_ID, 0);
    Refusal.unless(id != 0, ControlResponse.MALFORMED, "there is no face 0");
    Refusal.unless(id > LAST_RESERVED_ID, ControlResponse.FORBIDDEN, "that face is the router's");
    Face face = faces.get(id);
    if (face != null) {
      Refusal.unless(
          !isConfigured.test(face),
          ControlResponse.FORBIDDEN,
          "the config asks for that face; take it out there, and reload");
      face.close();
    }
    return call.parameters();
  }

  private static ControlParameters settingsOf(Face face) {
    return new ControlParameters()
        .with(ControlField.FACE_ID, face.id())
        .with(ControlField.FLAGS, FaceRecords.flagsOf(face))
        .with(ControlField.PERSISTENCY, FaceRecords.codeOf(face.persistency()))
        .with(ControlField.MARKING_INTERVAL, face.link().congestion().intervalNanos())
        .with(ControlField.CONGESTION_THRESHOLD, face.link().congestion().thresholdBytes())
        .with(ControlField.MTU, FaceRecords.mtuOf(face));
  }

  private static ControlParameters described(Face face) {
    return settingsOf(face)
        .with(ControlField.URI, face.spec().remoteUri())
        .with(ControlField.LOCAL_URI, face.spec().localUri());
  }
}
