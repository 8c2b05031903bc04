package cairn.tools.catalogue;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.plugins.Catalogue;
import cairn.tools.console.PluginOptions;
import cairn.tools.console.TextTable;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code cairn strategies}. */
@Command(description = "List the strategies and eviction policies, with parameters and defaults.")
public final class StrategiesCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;
  @Mixin private final PluginOptions plugins = new PluginOptions();

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Override
  public Integer call() {
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    Catalogue catalogue = plugins.catalogue();
    if (json) {
      out.println(toJson(catalogue).toPrettyString());
    } else {
      printTables(catalogue, out);
    }
    return 0;
  }

  private static void printTables(Catalogue catalogue, PrintWriter out) {
    TextTable strategies = new TextTable("STRATEGY", "WHAT IT DOES");
    for (StrategyType type : catalogue.strategies()) {
      strategies.add(type.name(), type.summary());
      for (Parameter<?> parameter : type.parameters()) {
        String byDefault = parameter.defaultText().map(text -> "default " + text).orElse("needed");
        strategies.add(
            "  " + parameter.name(),
            "  " + parameter.description() + " (" + parameter.kind() + "; " + byDefault + ")");
      }
    }
    strategies.print(out);
    out.println();
    TextTable evictions = new TextTable("EVICTION", "WHAT LEAVES A FULL STORE");
    catalogue.evictions().forEach(type -> evictions.add(type.name(), type.summary()));
    evictions.print(out);
  }

  private static ObjectNode toJson(Catalogue catalogue) {
    ObjectNode root = new ObjectMapper().createObjectNode();
    ArrayNode strategies = root.putArray("strategies");
    for (StrategyType type : catalogue.strategies()) {
      ArrayNode parameters = add(strategies, type.name(), type.summary()).putArray("parameters");
      for (Parameter<?> parameter : type.parameters()) {
        add(parameters, parameter.name(), parameter.description())
            .put("kind", parameter.kind())
            .put("default", parameter.defaultText().orElse(null));
      }
    }
    ArrayNode evictions = root.putArray("evictions");
    catalogue.evictions().forEach(type -> add(evictions, type.name(), type.summary()));
    return root;
  }

  @CanIgnoreReturnValue
  private static ObjectNode add(ArrayNode list, String name, String description) {
    return list.addObject().put("name", name).put("description", description);
  }
}
