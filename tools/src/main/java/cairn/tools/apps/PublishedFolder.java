package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import com.google.common.base.Utf8;
import com.google.errorprone.annotations.MustBeClosed;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the file that a name stands for in a published folder. Each generic component after the
 * prefix is one part of the path. No name and no symbolic link leads out of the folder, and only
 * regular files and folders are found.
 */
final class PublishedFolder implements OpenPublications.Sources {
  private static final Logger LOG = LoggerFactory.getLogger(PublishedFolder.class);

  private final Name prefix;
  private final Path folder;
  private final Set<Path> hidden;

  /** The real paths in {@code hidden} are left out, with everything under them. */
  PublishedFolder(Name prefix, Path folder, Set<Path> hidden) {
    this.prefix = prefix;
    this.folder = folder;
    this.hidden = hidden;
  }

  @Override
  public boolean covers(Name object) {
    return prefix.isPrefixOf(object);
  }

  @Override
  public Optional<Source> find(Name object) throws IOException {
    Name name = Names.endsInListing(object) ? Names.parentOf(object) : object;
    // The real paths from the folder down to the file.
    List<Path> trail = new ArrayList<>(List.of(folder.toRealPath()));
    for (int i = prefix.size(); i < name.size(); i++) {
      Optional<Path> next =
          name.type(i) == Tlv.GENERIC && Utf8.isWellFormed(name.component(i))
              ? childOf(trail, name.at(i).text())
              : Optional.empty();
      if (next.isEmpty()) {
        return Optional.empty();
      }
      trail.add(next.get());
    }
    Path path = trail.get(trail.size() - 1);
    Source.Stamp stamp = Source.Stamp.of(path);
    if (Files.isDirectory(path)) {
      return Optional.of(new Source(Names.listingOf(name), path, stamp, () -> list(trail)));
    }
    return Names.endsInListing(object)
        ? Optional.empty()
        : Optional.of(new Source(name, path, stamp, () -> open(trail.get(0), path)));
  }

  /**
   * Returns the names of the files of at least that size. Folders that cannot be read are skipped.
   */
  List<Name> filesOfAtLeast(long bytes) throws IOException {
    Path root = folder.toRealPath();
    List<Name> names = new ArrayList<>();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.size() >= bytes) {
              Name name = prefix;
              for (Path part : root.relativize(file)) {
                name = name.append(part.toString());
              }
              names.add(name);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException cause) {
            LOG.warn("cannot read {}", file);
            return FileVisitResult.CONTINUE;
          }
        });
    return names;
  }

  /**
   * Returns the real path of an entry of the trail's last folder, if it is published. A link back
   * to a folder on the trail is not, or the tree would have no end.
   */
  private Optional<Path> childOf(List<Path> trail, String fileName) {
    if (!Listing.isFileName(fileName)) {
      return Optional.empty();
    }
    try {
      Path named = trail.get(trail.size() - 1).resolve(fileName);
      return Optional.of(Files.isSymbolicLink(named) ? named.toRealPath() : named)
          .filter(real -> real.startsWith(trail.get(0)) && !trail.contains(real))
          .filter(real -> hidden.stream().noneMatch(real::startsWith))
          .filter(real -> Files.isRegularFile(real) || Files.isDirectory(real));
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** Writes the listing of the trail's last folder to a temporary file, in a repeatable order. */
  private FileChannel list(List<Path> trail) throws IOException {
    Path path = trail.get(trail.size() - 1);
    Map<String, byte[]> entries = new TreeMap<>();
    long bytes = 0;
    try (DirectoryStream<Path> children = openFolder(trail.get(0), path)) {
      for (Path child : children) {
        String name = child.getFileName().toString();
        Optional<Path> real = childOf(trail, name);
        if (real.isPresent()) {
          byte[] entry = new Listing.Entry(name, Files.isDirectory(real.get())).encode();
          entries.put(name, entry);
          bytes += entry.length;
        } else {
          LOG.info(
              "{} is not published; put skips special files, its own key and index, names that are not UTF-8, and links that loop or leave the folder",
              path + "/" + name);
        }
        if (bytes > Listing.MAX_BYTES) {
          throw new IOException("its file names take over 32 MiB; divide it into folders");
        }
      }
    } catch (DirectoryIteratorException e) {
      throw new IOException(e.getMessage(), e);
    }
    Path file = Files.createTempFile("cairn-listing", null);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      for (byte[] entry : entries.values()) {
        out.write(entry);
      }
      out.flush();
      return FileChannel.open(file);
    } finally {
      Files.delete(file);
    }
  }

  private static FileChannel open(Path root, Path file) throws IOException {
    try (DirectoryStream<Path> parent = openFolder(root, requireNonNull(file.getParent()))) {
      Set<OpenOption> options = Set.of(StandardOpenOption.READ, LinkOption.NOFOLLOW_LINKS);
      return parent instanceof SecureDirectoryStream<Path> secure
          ? (FileChannel) secure.newByteChannel(file.getFileName(), options)
          : FileChannel.open(file, options);
    }
  }

  /**
   * Opens a real path one folder at a time, following no link. So a folder that has been replaced
   * by a link since the path was checked cannot lead outside. Java offers this only on some
   * systems, Linux among them.
   */
  @MustBeClosed
  private static DirectoryStream<Path> openFolder(Path root, Path path) throws IOException {
    if (path.equals(root)) {
      return Files.newDirectoryStream(root);
    }
    try (DirectoryStream<Path> parent = openFolder(root, requireNonNull(path.getParent()))) {
      return parent instanceof SecureDirectoryStream<Path> secure
          ? secure.newDirectoryStream(path.getFileName(), LinkOption.NOFOLLOW_LINKS)
          : Files.newDirectoryStream(path);
    }
  }
}
