package cairn.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;

/** A child process, whose output goes to files in a folder. Closing it ends it. */
public final class Program implements AutoCloseable {
  private final Process process;
  private final String command;
  private final Path out;
  private final Path err;

  private Program(Path folder, Map<String, String> environment, Object... words) {
    List<String> line = Stream.of(words).map(Object::toString).toList();
    command = String.join(" ", line);
    try {
      out = Files.createTempFile(folder, "program", ".out");
      err = Files.createTempFile(folder, "program", ".err");
      ProcessBuilder builder = new ProcessBuilder(line).directory(folder.toFile());
      builder.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
      builder.environment().put("XDG_STATE_HOME", folder.toAbsolutePath() + "/state");
      builder.environment().putAll(environment);
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts a command in the folder. */
  public static Program start(Path folder, Map<String, String> environment, Object... words) {
    return new Program(folder, environment, words);
  }

  /** Starts {@code bin/cairn} in the folder. */
  public static Program cairn(Path folder, Object... arguments) {
    return start(
        folder, Map.of(), Stream.concat(Stream.of(Host.CAIRN), Stream.of(arguments)).toArray());
  }

  /** Writes its whole input. */
  public Program input(byte[] bytes) {
    try (OutputStream in = process.getOutputStream()) {
      in.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /** Waits for it to end. */
  public int status() {
    try {
      return process.onExit().get(5, TimeUnit.MINUTES).exitValue();
    } catch (InterruptedException | ExecutionException | TimeoutException e) {
      close();
      throw new AssertionError("it did not end: " + this, e);
    }
  }

  /** Waits for it to succeed, and returns its standard output. */
  public String succeeds() {
    assertThat(status()).as(this::toString).isZero();
    return out();
  }

  /** Waits until it has written the text to either stream. */
  public Program awaitOutput(String text) {
    Await.until(
        command + " writes " + text,
        () -> {
          boolean wasAlive = process.isAlive();
          boolean found = err().contains(text) || out().contains(text);
          assertThat(found || wasAlive).as(() -> "it ended early: " + this).isTrue();
          return found;
        });
    return this;
  }

  public String out() {
    return textOf(out);
  }

  /** The file that holds its standard output. */
  public Path outFile() {
    return out;
  }

  public String err() {
    return textOf(err);
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Sends a signal such as HUP or TERM. */
  public void signal(String name) {
    start(out.getParent(), Map.of(), "sh", "-c", "kill -" + name + " " + pid()).succeeds();
  }

  /** Kills it, and what it started. */
  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  private static String textOf(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(16 << 20), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return command + "\n" + com.google.common.base.Ascii.truncate(out(), 4000, "...") + err();
  }
}
