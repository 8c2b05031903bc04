package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.plugin.hosting.Decision;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.input.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Serves {@code cairn ctl trace}. It buffers caching decisions for each face that started a trace,
 * until that face fetches them or closes.
 */
final class DecisionTraces {
  private static final int MAX_TRACES = 8;
  private static final int MAX_KEPT_BYTES = 2 << 20;
  private static final int DECISION_BYTES = 128;

  private final Router router;
  private final Map<Long, Trace> byFace = new HashMap<>();

  DecisionTraces(Router router) {
    this.router = router;
    router
        .faces()
        .addListener(
            (face, event) -> {
              if (event == FaceTable.Event.DESTROYED) {
                stop(face);
              }
            });
  }

  ControlParameters start(AuthorizedCommand call) {
    stop(call.from());
    Refusal.unless(
        byFace.size() < MAX_TRACES,
        ControlResponse.OVERLOADED,
        MAX_TRACES + " traces are running; end one");
    Trace trace = new Trace(call.prefix());
    byFace.put(call.from().id(), trace);
    router.strategies().tracers().add(trace);
    return new ControlParameters().with(ControlField.FACE_ID, call.from().id());
  }

  /** Returns the decisions of a face's trace since the last call. */
  Reports.Trace take(long faceId) {
    Trace trace = byFace.get(faceId);
    if (trace == null) {
      throw new Refusal(ControlResponse.NOT_FOUND, "there is no such trace");
    }
    Reports.Trace taken = new Reports.Trace(List.copyOf(trace.kept), trace.skipped);
    trace.kept.clear();
    trace.keptBytes = 0;
    trace.skipped = 0;
    return taken;
  }

  private void stop(Face face) {
    Trace trace = byFace.remove(face.id());
    if (trace != null) {
      router.strategies().tracers().remove(trace);
    }
  }

  private final class Trace implements Consumer<Decision> {
    final Name prefix;
    final List<Reports.Decision> kept = new ArrayList<>();
    long keptBytes;
    long skipped;

    Trace(Name prefix) {
      this.prefix = prefix;
    }

    @Override
    public void accept(Decision decision) {
      if (!prefix.isPrefixOf(decision.name())) {
        return;
      }
      if (keptBytes >= MAX_KEPT_BYTES) {
        skipped++;
        return;
      }
      String name = decision.name().toString();
      keptBytes += DECISION_BYTES + name.length();
      kept.add(
          new Reports.Decision(
              router.scheduler().wallMillis(),
              Words.of(decision.kind()),
              name,
              decision.strategy(),
              decision.detail()));
    }
  }
}
