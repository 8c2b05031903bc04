package cairn.tools.apps;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * Copies a published folder by following its {@link Listing}s, several files at a time. The
 * listings come from the network, so it writes only names that stay in the target, and follows no
 * symbolic link that it finds there. A file that cannot be fetched is reported and the others
 * continue.
 */
final class FolderFetch {
  private static final int MAX_ACTIVE = 16;
  private static final int MAX_DEPTH = 128;

  /** After this many failures the producer has probably gone, so no more files are started. */
  private static final int MAX_FAILURES = 16;

  /** A folder whose listing has arrived, with the entries that have not been started. */
  private record Folder(Name name, Path path, int depth, Iterator<Listing.Entry> entries) {}

  private final Fetcher fetcher;
  private final Consumer<String> onFailure;
  private final DoubleConsumer onProgress;
  private final Deque<Folder> folders = new ArrayDeque<>();
  private final CompletableFuture<Long> done = new CompletableFuture<>();
  private int active;
  private int failures;
  private long listed;
  private long files;

  /** {@code onProgress} is told the share of the files listed so far that have been written. */
  FolderFetch(Fetcher fetcher, Consumer<String> onFailure, DoubleConsumer onProgress) {
    this.fetcher = fetcher;
    this.onFailure = onFailure;
    this.onProgress = onProgress;
  }

  /** Starts from the folder's own listing. The result is the number of files written. */
  CompletableFuture<Long> start(Name name, VersionDiscovery.Found listing, Path target) {
    try {
      if (!Files.isDirectory(target)) {
        Files.createDirectory(target);
      }
    } catch (IOException e) {
      throw new InputException(
          target, "cannot be made a folder; " + name + " is a folder, so name one with -o");
    }
    track(enter(name, listing, target, 0));
    return done;
  }

  private CompletableFuture<?> enter(
      Name name, VersionDiscovery.Found listing, Path path, int depth) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Fetcher.Sink sink =
        (content, share) -> {
          bytes.writeBytes(content);
          if (bytes.size() > Listing.MAX_BYTES) {
            throw new FailureException("the listing of " + name + " is over 32 MiB");
          }
        };
    return fetcher
        .download(listing, sink)
        .thenRun(
            () -> {
              byte[] all = bytes.toByteArray();
              Listing.decode(all).forEachRemaining(entry -> listed += entry.isFolder() ? 0 : 1);
              folders.push(new Folder(name, path, depth, Listing.decode(all)));
            });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes the result and the error.
  private void track(CompletableFuture<?> job) {
    active++;
    job.whenComplete(
        (result, error) -> {
          active--;
          if (error != null) {
            report(Objects.requireNonNullElse(error.getCause(), error));
          }
          startMore();
        });
  }

  private void report(Throwable error) {
    failures++;
    if (error instanceof FailureException || error instanceof InputException) {
      onFailure.accept(String.valueOf(error.getMessage()));
    } else {
      done.completeExceptionally(error);
    }
  }

  private void startMore() {
    while (active < MAX_ACTIVE && failures < MAX_FAILURES && !folders.isEmpty()) {
      Folder folder = folders.element();
      if (!folder.entries.hasNext()) {
        folders.pop();
        continue;
      }
      try {
        track(fetch(folder, folder.entries.next()));
      } catch (RuntimeException e) {
        report(e);
      }
    }
    if (active == 0 && failures == 0) {
      done.complete(files);
    } else if (active == 0) {
      done.completeExceptionally(
          new FailureException("the copy is incomplete; it has " + Words.count(files, "file")));
    }
  }

  private CompletableFuture<?> fetch(Folder folder, Listing.Entry entry) {
    if (!Listing.isFileName(entry.name())) {
      throw new FailureException(
          folder.name + " lists " + Words.quote(entry.name()) + ", which is not a file's name");
    }
    Name name = folder.name.append(entry.name());
    Path path = folder.path.resolve(entry.name());
    if (entry.isFolder()) {
      if (folder.depth == MAX_DEPTH) {
        throw new FailureException(name + " lies over " + MAX_DEPTH + " folders deep");
      }
      makeFolder(path);
      return fetcher
          .find(Names.listingOf(name))
          .thenCompose(listing -> enter(name, listing, path, folder.depth + 1));
    }
    return fetcher.find(name).thenCompose(found -> save(name, found, path));
  }

  private static void makeFolder(Path path) {
    try {
      if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
        Files.createDirectory(path);
      }
    } catch (IOException e) {
      String cause =
          e instanceof FileAlreadyExistsException ? "a file or link is in its place" : e.toString();
      throw new FailureException(
          Words.printable("cannot make the folder " + path + ": " + cause), e);
    }
  }

  private CompletableFuture<?> save(Name name, VersionDiscovery.Found found, Path path) {
    if (Names.endsInListing(Names.withoutVersion(found.name()))) {
      throw new FailureException(name + " was listed as a file, but is now a folder");
    }
    OutputFile file = OutputFile.replacing(path);
    Fetcher.Sink sink =
        (content, share) -> {
          file.write(content);
          onProgress.accept((double) files / (double) listed);
        };
    return CompletableFuture.completedFuture(found)
        .thenCompose(first -> fetcher.download(first, sink))
        .thenRun(
            () -> {
              file.commit();
              files++;
            })
        .whenComplete((result, error) -> file.close());
  }
}
