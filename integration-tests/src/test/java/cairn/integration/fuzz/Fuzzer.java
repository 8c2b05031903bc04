package cairn.integration.fuzz;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Jazzer's entry point. An input's first byte chooses the target. */
public final class Fuzzer {
  /** Those that {@code fuzz.targets} may name. */
  static final ImmutableMap<String, Supplier<Target>> TARGETS =
      ImmutableMap.of(
          "packets",
          PacketTarget::new,
          "links",
          LinkTarget::new,
          "management",
          ManagementTarget::new,
          "control",
          ControlTarget::new,
          "files",
          FileTarget::new);

  private static List<Target> targets = List.of();

  private Fuzzer() {}

  public static void fuzzerInitialize(String[] names) {
    ((ch.qos.logback.classic.Logger) LoggerFactory.getLogger("ROOT"))
        .setLevel(ch.qos.logback.classic.Level.OFF);
    targets = Stream.of(names).map(name -> TARGETS.get(name).get()).toList();
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Target.choose(input, targets).take(Target.rest(input));
  }
}
