package cairn.tools.operations.catalogue;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.Words;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn new-plugin}. */
@Command(
    name = "new-plugin",
    description = "Write a Maven project with a strategy of each kind, a test and a scenario.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class NewPluginCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "A new or empty folder, which names the project.")
  private Path folder;

  @Override
  public Integer call() throws URISyntaxException {
    Path jar = Path.of(getClass().getProtectionDomain().getCodeSource().getLocation().toURI());
    Path sdk = jar.resolve("../../sdk").normalize();
    if (!Files.isRegularFile(sdk.resolve("cairn-api.jar"))) {
      throw new FailureException(
          "this copy of Cairn has no "
              + Words.printable(sdk.resolve("cairn-api.jar").toString())
              + "; use a checkout, the archive or the Debian package");
    }
    new PluginProject(folder, sdk).write();
    spec.commandLine()
        .getErr()
        .println(
            "Wrote "
                + Words.printable(folder.toString())
                + ". In that folder, run:\n"
                + "  mvn package\n"
                + "  cairn lab scenario.yaml --plugins target");
    return 0;
  }
}
