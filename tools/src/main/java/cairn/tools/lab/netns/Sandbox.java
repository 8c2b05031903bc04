package cairn.tools.lab.netns;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Words;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;

/**
 * A temporary folder, and a shell that is the first process of new PID, mount and network
 * namespaces. However this process ends, the shell's input closes. The shell then removes the
 * folder and exits, and the kernel ends all its processes and frees every namespace and interface.
 */
public final class Sandbox implements AutoCloseable {
  private static final String STATUS = "cairn-status=";
  private static final int LOG_LINES = 3;
  private static final long CLOSING_SECONDS = 10;

  /** What a command printed, and whether it succeeded. */
  public record Outcome(boolean succeeded, String output) {}

  private final String feature;
  private final Path folder;
  private final Process shell;
  private final Writer input;
  private final BufferedReader output;

  /** Starts the shell. Error messages name {@code feature}, the option that needs the sandbox. */
  public Sandbox(String feature) {
    this.feature = feature;
    try {
      folder = Files.createTempDirectory("cairn-lab");
    } catch (IOException e) {
      throw new FailureException("cannot make a temporary folder: " + e.getMessage(), e);
    }
    try {
      // The shell ignores signals, or Ctrl-C would end it before it has cleaned up.
      shell =
          new ProcessBuilder(
                  "sh",
                  "-c",
                  "trap '' INT TERM HUP; exec unshare --net --pid --fork --kill-child --mount-proc sh")
              .redirectErrorStream(true)
              .start();
    } catch (IOException e) {
      removeFolder();
      throw new FailureException(feature + " needs Linux", e);
    }
    input = shell.outputWriter(Charset.defaultCharset());
    output = shell.inputReader(Charset.defaultCharset());
    Outcome start =
        attempt(
            "PATH=$PATH:/usr/sbin:/sbin; folder="
                + quoted(folder)
                + "; trap 'rm -rf \"$folder\"' EXIT; "
                + "mkdir -p /run/netns && mount -t tmpfs cairn /run/netns");
    if (!start.succeeded) {
      close();
      throw new FailureException(
          feature
              + " cannot make its namespaces: "
              + Words.printable(start.output)
              + "; run it as root, with util-linux, on a kernel with CONFIG_NET_NS and CONFIG_PID_NS");
    }
  }

  public Path folder() {
    return folder;
  }

  /** Quotes the text as one word for the shell. */
  public static String quoted(Object text) {
    return "'" + text.toString().replace("'", "'\\''") + "'";
  }

  /** Runs the commands in order. The first that fails is an error. */
  public void run(List<String> commands) {
    for (String command : commands) {
      Outcome outcome = attempt(command);
      if (!outcome.succeeded) {
        throw new FailureException(
            feature + " could not run '" + command + "': " + Words.printable(outcome.output));
      }
    }
  }

  /** Runs the probe, and fails with the message {@code need} unless it succeeds. */
  public void require(String probe, String need) {
    if (!attempt(probe).succeeded) {
      throw new FailureException(feature + " " + need);
    }
  }

  /** Writes a file in the folder. */
  @CanIgnoreReturnValue
  public Path write(String name, String text) {
    Path file = folder.resolve(name);
    try {
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw TextFiles.failure(file, e);
    }
  }

  /** Returns the shell command that runs a main class of this build. */
  public static String java(String main, String options) {
    return String.join(
        " ",
        quoted(Path.of(System.getProperty("java.home"), "bin", "java")),
        "-XX:+UseSerialGC -XX:-UsePerfData -XX:MaxDirectMemorySize=1t -Xms32m -Xmn16m",
        "-Dio.netty.leakDetection.level=disabled",
        options,
        "-cp",
        quoted(System.getProperty("java.class.path")),
        main);
  }

  /**
   * Starts a process in the background, and returns its id inside the sandbox. The shell keeps the
   * id in the variable {@code name}.
   */
  @CanIgnoreReturnValue
  public long start(String name, String command) {
    run(List.of("%s >>%s 2>&1 & %s=$!".formatted(command, logOf(name), name)));
    return Long.parseLong(attempt("echo $" + name).output);
  }

  public boolean isAlive(String name) {
    return attempt("kill -0 $" + name).succeeded;
  }

  /** Fails, with the end of its log, if the process has ended. */
  public void checkAlive(String name, String description) {
    if (!isAlive(name)) {
      String log = attempt("tail -n " + LOG_LINES + " " + logOf(name)).output;
      throw new FailureException(description + " has stopped: " + Words.printable(log));
    }
  }

  private String logOf(String name) {
    return quoted(folder.resolve(name + ".log"));
  }

  public Outcome attempt(String command) {
    StringJoiner printed = new StringJoiner(" ");
    try {
      input.write("{ " + command + "\n} </dev/null; printf '\\n" + STATUS + "%s\\n' $?\n");
      input.flush();
    } catch (IOException e) {
      // The shell has ended. Its own output, read below, usually gives a better reason.
      printed.setEmptyValue(String.valueOf(e.getMessage()));
    }
    try {
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        if (line.startsWith(STATUS)) {
          return new Outcome(line.equals(STATUS + 0), printed.toString().strip());
        }
        printed.add(line);
      }
    } catch (IOException e) {
      printed.add(String.valueOf(e.getMessage()));
    }
    return new Outcome(false, printed.toString().strip());
  }

  @Override
  public void close() {
    try {
      input.close();
    } catch (IOException e) {
      shell.destroyForcibly();
    }
    shell
        .onExit()
        .completeOnTimeout(shell, CLOSING_SECONDS, TimeUnit.SECONDS)
        .join()
        .destroyForcibly();
    removeFolder();
  }

  private void removeFolder() {
    try {
      if (Files.exists(folder)) {
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      throw TextFiles.failure(folder, e);
    }
  }
}
