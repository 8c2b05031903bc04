package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/**
 * A file or a folder's listing that is published under a name, as it was at one moment.
 *
 * @param name the NDN name, without a version
 * @param stamp its inode, size and times. Every write changes the stamp, but so does {@code touch}
 */
record Source(Name name, Path path, Stamp stamp, Opener opener) {
  /** What {@code stat} says of a file. Unlike the modification time, no program can set ctime. */
  record Stamp(long inode, long size, Instant modified, Instant ctime) {
    static Stamp of(Path path) throws IOException {
      Map<String, Object> stat = Files.readAttributes(path, "unix:ino,size,lastModifiedTime,ctime");
      return new Stamp(
          (Long) requireNonNull(stat.get("ino")),
          (Long) requireNonNull(stat.get("size")),
          ((FileTime) requireNonNull(stat.get("lastModifiedTime"))).toInstant(),
          ((FileTime) requireNonNull(stat.get("ctime"))).toInstant());
    }
  }

  /** Opens the content for reading. */
  interface Opener {
    FileChannel open() throws IOException;
  }

  static Source ofFile(Name name, Path file) throws IOException {
    return new Source(name, file, Stamp.of(file), () -> FileChannel.open(file));
  }

  /**
   * Waits until another write would be sure to change the stamp. File times advance in steps of a
   * few milliseconds, or of up to two seconds on file systems that keep no fractions.
   */
  void awaitNextTick() {
    Duration step =
        Duration.ofMillis(
            stamp.ctime.equals(stamp.ctime.truncatedTo(ChronoUnit.SECONDS)) ? 2000 : 20);
    Duration age = Duration.between(stamp.ctime, Instant.now()).abs();
    if (age.compareTo(step) < 0) {
      Uninterruptibles.sleepUninterruptibly(step.minus(age));
    }
  }

  boolean isUnchanged() throws IOException {
    return stamp.equals(Stamp.of(path));
  }
}
