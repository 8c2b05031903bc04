package cairn.tools.operations.nfdconf;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn from-nfd}, which prints NFD's config as Cairn's. */
@Command(
    name = "from-nfd",
    description =
        "Print an nfd.conf as a config for cairn run, and list what could not be carried over.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class FromNfdCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "NFD's config, such as /etc/ndn/nfd.conf.")
  private Path file;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "SCRIPT",
      description =
          "A start script or batch file, whose nfdc commands set faces, routes and strategies.")
  private @Nullable Path script;

  @Override
  public void run() {
    Translation translation = new Translation(file, script);
    spec.commandLine().getOut().print(translation.toYaml());
    spec.commandLine().getOut().flush();
    translation
        .losses()
        .forEach(loss -> spec.commandLine().getErr().println("not carried over: " + loss));
  }
}
