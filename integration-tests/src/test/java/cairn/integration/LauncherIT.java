package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The options that {@code bin/cairn} gives Java. Java prints them and stops before Cairn starts.
 */
class LauncherIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "JAVA_OPTS, -XX:+UseSerialGC",
    "JDK_JAVA_OPTIONS, -XX:+UseSerialGC",
    "JAVA_TOOL_OPTIONS, -XX:+UseSerialGC",
    "JDK_JAVA_OPTIONS, @options"
  })
  void usersCollectorReplacesTheDefault(String variable, String value) throws IOException {
    Files.writeString(folder.resolve("options"), "-XX:+UseSerialGC\n");
    assertThat(flagsOf("run", variable, value)).contains("+UseSerialGC").doesNotContain("UseG1GC");
  }

  @Test
  void otherOptionsKeepTheRoutersCollector() {
    assertThat(flagsOf("run", "JAVA_OPTS", "-XX:+UseStringDeduplication -XX:ConcGCThreads=1"))
        .contains("+UseG1GC", "MaxGCPauseMillis=20");
  }

  @Test
  void labsYoungGenerationTakesAThirdOfASmallHeap() {
    assertThat(flagsOf("lab", "JAVA_OPTS", "-Xmx48m")).contains("MaxNewSize=" + (16 << 20));
  }

  /** The Java here is a script that prints its arguments. */
  @ParameterizedTest
  @CsvSource({"17.0.15, false", "21, false", "25.0.1, true", "'', true"})
  void nativeCodeIsAllowedWhereJavaMightWarnOfIt(String version, boolean isAllowed)
      throws IOException {
    Path java = Files.createDirectory(folder.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\necho \"$@\"\n");
    Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");
    String arguments =
        Program.start(folder, Map.of("JAVA_HOME", folder.toString()), Host.CAIRN, "run").succeeds();
    assertThat(arguments.contains("--enable-native-access")).isEqualTo(isAllowed);
  }

  @Test
  void unknownOptionIsNamed() {
    Program java = Program.start(folder, Map.of("JAVA_OPTS", "-XX:+Typo"), Host.CAIRN, "lab");
    assertThat(java.status()).isEqualTo(1);
    assertThat(java.err()).contains("Unrecognized VM option 'Typo'");
  }

  private String flagsOf(String command, String variable, String value) {
    String report = " -XX:+PrintCommandLineFlags -version";
    Map<String, String> environment =
        variable.equals("JAVA_OPTS")
            ? Map.of(variable, value + report)
            : Map.of(variable, value, "JAVA_OPTS", report);
    Program java = Program.start(folder, environment, Host.CAIRN, command);
    return java.succeeds() + java.err();
  }
}
