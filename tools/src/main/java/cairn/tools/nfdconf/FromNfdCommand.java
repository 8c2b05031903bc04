package cairn.tools.nfdconf;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn from-nfd}. */
@Command(
    name = "from-nfd",
    description =
        "Print an nfd.conf as a config for cairn run, and list what could not be carried over.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class FromNfdCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "NFD's config, such as /etc/ndn/nfd.conf.")
  private Path file;

  @Override
  public void run() {
    Translation translation = new Translation(file);
    spec.commandLine().getOut().print(translation.toYaml());
    spec.commandLine().getOut().flush();
    translation
        .losses()
        .forEach(loss -> spec.commandLine().getErr().println("not carried over: " + loss));
  }
}
