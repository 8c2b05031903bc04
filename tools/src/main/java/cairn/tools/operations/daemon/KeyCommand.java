package cairn.tools.operations.daemon;

import cairn.forwarder.daemon.config.DomainKeyFile;
import cairn.forwarder.util.input.Words;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn key}, which writes a new secret key for a domain. */
@Command(name = "key", description = "Make the secret key that a domain's routers share.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class KeyCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      defaultValue = "domain.key",
      description = "Where to write it; it must not exist. Default: ${DEFAULT-VALUE}.")
  private Path file;

  @Override
  public Integer call() {
    DomainKeyFile.create(file);
    spec.commandLine()
        .getErr()
        .println(
            "Wrote "
                + Words.printable(file.toString())
                + ". Copy it to every router of the domain, and name it under 'key' in each config.");
    return 0;
  }
}
