package cairn.tools.operations.catalogue;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.PluginType;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.tools.console.PluginOptions;
import cairn.tools.console.TextTable;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code cairn strategies}. */
@Command(
    description = "List caching and forwarding strategies and eviction policies, with parameters.")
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
    print(new TextTable("STRATEGY", "WHAT IT DOES"), catalogue.strategies(), out);
    out.println();
    print(new TextTable("EVICTION", "WHAT LEAVES A FULL STORE"), catalogue.evictions(), out);
    out.println();
    print(new TextTable("FORWARDING", "WHERE AN INTEREST GOES"), catalogue.forwardings(), out);
  }

  private static void print(TextTable table, List<? extends PluginType> types, PrintWriter out) {
    types.forEach(type -> add(table, type));
    table.print(out);
  }

  private static ObjectNode toJson(Catalogue catalogue) {
    ObjectNode root = new ObjectMapper().createObjectNode();
    addAll(root.putArray("strategies"), catalogue.strategies());
    addAll(root.putArray("evictions"), catalogue.evictions());
    addAll(root.putArray("forwardings"), catalogue.forwardings());
    return root;
  }

  private static void add(TextTable table, PluginType type) {
    table.add(type.name(), type.summary());
    for (Parameter<?> parameter : type.parameters()) {
      String byDefault = parameter.defaultText().map(text -> "default " + text).orElse("needed");
      table.add(
          "  " + parameter.name(),
          "  " + parameter.description() + " (" + parameter.kind() + "; " + byDefault + ")");
    }
  }

  private static void addAll(ArrayNode list, List<? extends PluginType> types) {
    for (PluginType type : types) {
      ArrayNode listed = add(list, type.name(), type.summary()).putArray("parameters");
      for (Parameter<?> parameter : type.parameters()) {
        add(listed, parameter.name(), parameter.description())
            .put("kind", parameter.kind())
            .put("default", parameter.defaultText().orElse(null));
      }
    }
  }

  private static ObjectNode add(ArrayNode list, String name, String description) {
    return list.addObject().put("name", name).put("description", description);
  }
}
