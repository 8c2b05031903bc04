package cairn.forwarder.daemon.transport.linux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Asks Linux to run the router's thread before the process's background work, so that packets wait
 * less when they share a core. Both methods need {@link LinuxCalls}.
 */
public final class ThreadPriorities {
  /** Java's compilers, the collector's concurrent marking, and the router's own workers. */
  private static final Pattern BACKGROUND = Pattern.compile("C[12] Compiler|G1 Conc|cairn-work");

  /**
   * What is added to their nice value. bin/cairn sets it, so a program that embeds a router keeps
   * its priorities.
   */
  private static final int BACKGROUND_NICE = Integer.getInteger("cairn.background.nice", 0);

  private ThreadPriorities() {}

  /** Lets the calling thread interrupt others when it wakes. Its share of a core stays the same. */
  public static void hastenCallingThread() {
    LinuxCalls.reschedule(0, 0);
  }

  /** Lowers the priority of the background threads that exist now, and of those that they start. */
  public static void lowerBackgroundThreads() throws IOException {
    if (BACKGROUND_NICE > 0) {
      try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
        threads
            .filter(ThreadPriorities::isBackground)
            .map(thread -> Integer.parseInt(thread.getFileName().toString()))
            .forEach(id -> LinuxCalls.reschedule(id, BACKGROUND_NICE));
      }
    }
  }

  private static boolean isBackground(Path thread) {
    try {
      return BACKGROUND.matcher(Files.readString(thread.resolve("comm"), ISO_8859_1)).lookingAt();
    } catch (IOException e) {
      // The thread has ended since it was listed.
      return false;
    }
  }
}
