package cairn.tools.apps;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.FailureException;
import cairn.tools.apps.endpoints.Download;
import cairn.tools.apps.endpoints.Segments;
import cairn.tools.apps.endpoints.Session;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Finds the object that a name stands for, and downloads it into a sink. */
final class Fetch implements Download.Listener {
  /** Takes the content in order, with the share that is done, or 0 while that is unknown. */
  interface Sink {
    void write(byte[] content, double share);
  }

  record Summary(Name name, long segments, long repeats) {}

  private final Verifier verifier;
  private final Sink sink;
  private final CompletableFuture<Summary> done = new CompletableFuture<>();
  private Name object;
  private long segments;
  private long repeats;

  Fetch(Name wanted, Verifier verifier, Sink sink) {
    this.object = wanted;
    this.verifier = verifier;
    this.sink = sink;
  }

  /** A failure is thrown from the session's clock, or as it receives. */
  CompletableFuture<Summary> start(
      Session session, boolean latest, int maxWindow, Duration timeout) {
    new VersionDiscovery(session, object, latest, timeout, verifier)
        .start(
            first -> {
              Optional<Segments> names =
                  first.name().equals(object) ? Optional.empty() : Segments.of(first.name());
              object = names.map(Segments::base).orElse(first.name());
              if (names.isPresent()) {
                new Download(session, names.get(), maxWindow, timeout, this).start(first);
              } else {
                onSegment(first, 1);
                onDone();
              }
            });
    return done;
  }

  @Override
  public Optional<String> faultOf(Data data) {
    return verifier.faultOf(data);
  }

  @Override
  public void onInterest(boolean isRepeat) {
    repeats += isRepeat ? 1 : 0;
  }

  @Override
  public void onSegment(Data segment, double share) {
    segments++;
    sink.write(segment.content(), share);
  }

  @Override
  public void onDone() {
    done.complete(new Summary(object, segments, repeats));
  }

  @Override
  public void onFailure(Name segment, String reason) {
    throw new FailureException(
        String.format(
            "cannot fetch %s: %s; check that its producer still runs, or raise --timeout",
            segment, reason));
  }
}
