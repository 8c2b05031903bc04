package cairn.tools.deploy;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.input.FailureException;
import cairn.forwarder.input.YamlNode;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkFile;
import cairn.tools.console.PluginOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn deploy}. */
@Command(description = "Write the configs, key, inventory and Ansible playbooks for a testbed.")
public final class DeployCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;
  @Mixin private final PluginOptions plugins = new PluginOptions();

  @Parameters(paramLabel = "NETWORK", description = "A network file, with every router's address.")
  private Path networkFile = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  private Path out = Path.of("");

  @Option(
      names = "--strategy",
      paramLabel = "STRATEGY",
      description = "What the routers start with, as in a config. Default: ${DEFAULT-VALUE}.")
  private String strategy = "lce";

  @Option(names = "--monitor", description = "Turn on each router's monitor, at 127.0.0.1:9363.")
  private boolean monitor;

  /** For run.yaml, which always runs the copy of Cairn that was written with it. */
  @Option(names = "--stage", hidden = true)
  private @Nullable Path scenario;

  @Override
  public Integer call() {
    YamlNode file = YamlNode.load(networkFile);
    Network network = NetworkFile.read(file);
    try {
      if (scenario != null) {
        results().println(ScenarioStage.write(scenario, network, out));
      } else {
        deploy(network, Site.allOf(network, file));
      }
    } catch (IOException e) {
      throw new FailureException(
          "cannot write " + out + " (" + e + "); check its permissions and the free space", e);
    }
    return 0;
  }

  private PrintWriter results() {
    return requireNonNull(spec).commandLine().getOut();
  }

  private void deploy(Network network, List<Site> sites) throws IOException {
    String checked = plugins.catalogue().strategy(strategy).toString();
    Deployment deployment = new Deployment(out);
    deployment.writeSites(network, sites, checked, monitor);
    deployment.writePlaybooks();
    deployment.writeProgram(plugins.folders());
    results()
        .printf(
            """
            Wrote %d routers to %s. Check group_vars/all.yaml there, and then in that folder:
              ansible-playbook install.yaml
              ansible-playbook swap.yaml -e to=lcd
              ansible-playbook run.yaml -e scenario=FILE
              ansible-playbook fetch.yaml
              ansible-playbook stop.yaml
            """,
            sites.size(), out);
  }
}
