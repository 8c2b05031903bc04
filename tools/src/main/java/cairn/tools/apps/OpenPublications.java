package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The files that {@code cairn put} has open, which is how it follows changes. Each request looks at
 * the file's stamp, and a file that is new or has changed is indexed on a worker thread while its
 * requests wait. Nothing is kept in memory for the other files. It is used on the loop's thread
 * only.
 */
final class OpenPublications implements Publisher.Lookup, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OpenPublications.class);
  private static final int MAX_OPEN = 256;
  private static final int MAX_WAITING = 4096;

  /** A file is closed when it has been idle for this long, as an open file keeps its disk space. */
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** Where the published names' contents lie. */
  interface Sources {
    /** Returns whether this publisher is the one that knows if the object exists. */
    boolean covers(Name object);

    /** Returns what an object that it covers is now, if it exists. */
    Optional<Source> find(Name object) throws IOException;

    static Sources ofFile(Name name, Path file) {
      return new Sources() {
        @Override
        public boolean covers(Name object) {
          return object.equals(name);
        }

        @Override
        public Optional<Source> find(Name object) throws IOException {
          return Files.isRegularFile(file)
              ? Optional.of(Source.ofFile(name, file))
              : Optional.empty();
        }
      };
    }
  }

  private record Waiting(Runnable retry, Runnable absent) {}

  private final Sources sources;
  private final VersionIndex index;
  private final Scheduler loop;

  /**
   * The least recently used comes first. A current version is under its name alone. One that has
   * been replaced is under its versioned name, for the downloads that are under way.
   */
  private final Map<Name, Publication> open = new LinkedHashMap<>(16, 0.75f, true);

  private final Set<Publication> recentlyUsed = new HashSet<>();
  private final Map<Name, List<Waiting>> indexing = new HashMap<>();
  private final Alarm sweep;
  private int waiting;

  OpenPublications(Sources sources, VersionIndex index, Scheduler loop) {
    this.sources = sources;
    this.index = index;
    this.loop = loop;
    this.sweep = new Alarm(loop, this::closeIdle);
  }

  @Override
  public void find(Name wanted, Consumer<Publication> found, Runnable absent) {
    Name object = Names.withoutVersion(wanted);
    if (!sources.covers(object)) {
      return;
    }
    Source source;
    try {
      source = sources.find(object).orElse(null);
    } catch (IOException e) {
      source = null;
    }
    if (source == null) {
      absent.run();
      return;
    }
    Publication usable = Names.endsInVersion(wanted) ? open.get(wanted) : null;
    Publication current = open.get(source.name());
    if (current != null
        && !current.hasMismatch()
        && (current.version().equals(wanted)
            || (usable == null && current.source().stamp().equals(source.stamp())))) {
      usable = current;
    }
    if (usable != null) {
      recentlyUsed.add(usable);
      found.accept(usable);
    } else if (waiting < MAX_WAITING) {
      waiting++;
      List<Waiting> line = indexing.computeIfAbsent(source.name(), name -> new ArrayList<>());
      line.add(new Waiting(() -> find(wanted, found, absent), absent));
      if (line.size() == 1) {
        // A folder's stamp does not show every change, such as a link whose target has gone.
        index(
            source,
            Names.endsInListing(source.name()) || (current != null && current.hasMismatch()));
      }
    }
  }

  private void index(Source source, boolean mustRead) {
    loop.offload(
        () -> {
          try {
            Optional<Publication> opened = index.open(source, mustRead, share -> {});
            // A file that is still being written is tried again when its consumers ask again.
            loop.execute(
                () -> {
                  opened.ifPresent(this::add);
                  release(source, opened.isPresent() ? each -> each.retry.run() : each -> {});
                });
          } catch (IOException e) {
            LOG.warn("cannot publish {}: {}", source.path(), e.toString());
            loop.execute(() -> release(source, each -> each.absent.run()));
          }
        });
  }

  private void release(Source source, Consumer<Waiting> action) {
    List<Waiting> line = requireNonNull(indexing.remove(source.name()));
    waiting -= line.size();
    line.forEach(action);
  }

  private void add(Publication publication) {
    Publication old = open.put(publication.source().name(), publication);
    if (old != null && old.version().equals(publication.version())) {
      close(old);
    } else if (old != null) {
      LOG.info("now serving {}", publication.version());
      Optional.ofNullable(open.put(old.version(), old)).ifPresent(this::close);
    }
    for (Iterator<Publication> eldest = open.values().iterator();
        open.size() > MAX_OPEN;
        eldest.remove()) {
      close(eldest.next());
    }
    sweep.ringBy(loop.now() + IDLE_NANOS);
  }

  private void closeIdle() {
    open.values().stream().filter(each -> !recentlyUsed.contains(each)).forEach(Publication::close);
    open.values().retainAll(recentlyUsed);
    recentlyUsed.clear();
    if (!open.isEmpty()) {
      sweep.ringBy(loop.now() + IDLE_NANOS);
    }
  }

  private void close(Publication publication) {
    recentlyUsed.remove(publication);
    publication.close();
  }

  @Override
  public void close() {
    open.values().forEach(Publication::close);
  }
}
