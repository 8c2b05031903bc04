package cairn.tools.operations.deploy;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.daemon.config.DomainLinks;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.NetworkFile;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.tools.console.PluginOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  @Parameters(paramLabel = "NETWORK", description = "A network file, with addresses.")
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

  /** An internal option. With it, run.yaml has a scenario checked and packed for the hosts. */
  @Option(names = "--stage", hidden = true)
  private @Nullable Path scenario;

  /** An internal option. With it, install.yaml merges edited settings into the configs. */
  @Option(names = "--merge-settings", hidden = true)
  private boolean onlyMerges;

  @Override
  public Integer call() {
    YamlNode file = YamlNode.load(networkFile);
    Network network = NetworkFile.read(file);
    try {
      if (scenario != null) {
        results().println(ScenarioStage.write(scenario, network, out));
      } else if (onlyMerges) {
        Deployment deployment = new Deployment(out);
        deployment.writeConfigs(new RouterSettings(out, deployment.hosts()));
      } else {
        DomainLinks.checkAll(network, networkFile);
        deploy(DeployedRouter.allOf(network, file));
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

  private void deploy(List<DeployedRouter> deployedRouters) throws IOException {
    String checked = plugins.catalogue().strategy(strategy).toString();
    List<String> hosts = deployedRouters.stream().map(DeployedRouter::id).toList();
    RouterSettings settings = new RouterSettings(out, hosts);
    Deployment deployment = new Deployment(out);
    note(
        deployment.hosts().stream().filter(host -> !hosts.contains(host)),
        "no longer in the network, and left running; stop each with cairn/bin/router or systemctl");
    note(
        deployedRouters.stream()
            .filter(deployed -> deployed.host().isEmpty())
            .map(DeployedRouter::id),
        "with no address, so SSH goes by the name; or set ansible_host in host_vars/HOST.yaml");
    deployment.writeRouters(TextFiles.read(networkFile), deployedRouters, checked, monitor);
    deployment.writeConfigs(settings);
    deployment.writePlaybooks();
    deployment.writeProgram(plugins.folders());
    results()
        .printf(
            """
            Wrote %d routers to %s. Check group_vars/all.yaml and settings/all.yaml there, and then in that folder:
              ansible-playbook install.yaml
              ansible-playbook swap.yaml -e to=lcd
              ansible-playbook run.yaml -e scenario=FILE
              ansible-playbook fetch.yaml
              ansible-playbook stop.yaml
            """,
            deployedRouters.size(), out);
  }

  private void note(Stream<String> hosts, String what) {
    String names = Words.printable(hosts.collect(Collectors.joining(", ")));
    if (!names.isEmpty()) {
      requireNonNull(spec).commandLine().getErr().println("cairn: note: " + names + ": " + what);
    }
  }
}
