package cairn.integration;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.errorprone.annotations.FormatMethod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Network namespaces that reach only those they are joined to, and go when closed. */
final class Namespaces implements AutoCloseable {
  private final Path folder;
  private final List<String> names = new ArrayList<>();

  Namespaces(Path folder) {
    this.folder = folder;
  }

  /** Makes one more, numbered from 0. The test is skipped where that is not allowed. */
  void add() {
    String name = "cairn-test-" + ProcessHandle.current().pid() + "-" + names.size();
    Program made = Program.start(folder, Map.of(), "ip", "netns", "add", name);
    assumeTrue(made.status() == 0, () -> "cannot make a network namespace: " + made.err());
    names.add(name);
    ip("-n %s link set lo up", name);
  }

  String name(int number) {
    return names.get(number);
  }

  static String address(int number) {
    return "192.0.2." + (number + 1);
  }

  /** Joins two by a veth pair. */
  void join(int one, int other) {
    ip("-n %s link add to%d type veth peer name to%d netns %s", name(one), other, one, name(other));
    openEnd(one, other);
    openEnd(other, one);
  }

  private void openEnd(int here, int there) {
    ip("-n %s address add %s peer %s dev to%d", name(here), address(here), address(there), there);
    ip("-n %s link set to%d up", name(here), there);
  }

  /** The ids of the processes in them, all of which the test started. */
  List<Long> processes() {
    return names.stream()
        .flatMap(name -> ip("netns pids %s", name).lines())
        .map(Long::valueOf)
        .toList();
  }

  @FormatMethod
  private String ip(String command, Object... values) {
    Object[] words = ("ip " + command.formatted(values)).split(" ");
    return Program.start(folder, Map.of(), words).succeeds();
  }

  @Override
  public void close() {
    processes().forEach(id -> ProcessHandle.of(id).ifPresent(ProcessHandle::destroyForcibly));
    names.forEach(name -> ip("netns delete %s", name));
  }
}
