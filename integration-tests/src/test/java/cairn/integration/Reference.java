package cairn.integration;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Words;
import cairn.tools.Cairn;
import cairn.tools.operations.monitor.SampleMetrics;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes docs/reference.md from the readers' keys, the commands, the plug-ins and the metrics. */
final class Reference {
  static final String REGENERATE = "mvn -Dquick test -Dtest=ReferenceTest -Dregenerate";

  private static final Pattern METRIC =
      Pattern.compile("# HELP (\\w+) (.*)\n# TYPE \\w+ (\\w+)\n\\w+(\\{.*\\})?");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"");

  private final StringBuilder page = new StringBuilder();

  private Reference() {}

  static String text() {
    Reference reference = new Reference();
    reference.paragraph("# Reference");
    reference.paragraph("Generated from the code by `" + REGENERATE + "`.");
    reference.paragraph(
        "[Config](#config) | [Network file](#network-file) | [Scenario](#scenario) | [Commands](#commands) |"
            + " [Caching strategies](#caching-strategies) | [Eviction policies](#eviction-policies) |"
            + " [Forwarding strategies](#forwarding-strategies) | [Metrics](#metrics) | [Drops](#drops)");
    reference.paragraph("In a heading, `[]` stands for an item of a list.");
    reference.addFile("Config", Keys.FileKind.CONFIG);
    reference.addFile("Network file", Keys.FileKind.NETWORK);
    reference.addFile("Scenario", Keys.FileKind.SCENARIO);
    reference.addCommands();
    reference.addPlugins();
    reference.addMetrics();
    return reference.page.toString().strip() + "\n";
  }

  private void addFile(String title, Keys.FileKind file) {
    paragraph("## " + title);
    List<Keys> sections =
        ArchitectureTest.CAIRN.stream()
            .flatMap(type -> type.getFields().stream())
            .filter(field -> field.getRawType().isEquivalentTo(Keys.class))
            .filter(field -> field.getModifiers().contains(JavaModifier.STATIC))
            .map(Reference::keysIn)
            .filter(keys -> keys.file() == file)
            .sorted(Comparator.comparing(Keys::path, String.CASE_INSENSITIVE_ORDER))
            .toList();
    for (Keys keys : sections) {
      if (!keys.path().isEmpty()) {
        paragraph("### " + code(keys.path()));
      }
      table(
          row("key", "default", "meaning"),
          keys.all().stream().map(key -> row(code(key.name()), key.byDefault(), key.meaning())));
    }
  }

  private static Keys keysIn(JavaField constant) {
    Field field = constant.reflect();
    field.setAccessible(true);
    try {
      return (Keys) field.get(null);
    } catch (IllegalAccessException e) {
      throw new LinkageError(constant.getFullName(), e);
    }
  }

  private void addCommands() {
    paragraph("## Commands");
    paragraph(
        "Each takes `--help`. Results go to standard output, and the rest to standard error. The exit status is 0 when"
            + " done, 2 for bad usage or input, and 1 for anything else.");
    Cairn.commandLine("").getSubcommands().values().forEach(this::addCommand);
  }

  private void addCommand(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    paragraph("### " + code(spec.qualifiedName()));
    paragraph(prose(spec.usageMessage().description()));
    table(
        row("argument", "meaning"),
        Stream.concat(spec.positionalParameters().stream(), spec.options().stream())
            .filter(argument -> !argument.hidden() && !argument.inherited())
            .map(argument -> row(code(usageOf(argument)), prose(argument.description()))));
    command.getSubcommands().values().stream().distinct().forEach(this::addCommand);
  }

  private static String usageOf(ArgSpec argument) {
    String label = argument.paramLabel();
    if (argument instanceof OptionSpec option) {
      return String.join(", ", option.names()) + (option.arity().max() == 0 ? "" : " " + label);
    }
    return argument.arity().min() == 0 ? "[" + label + "]" : label;
  }

  private void addPlugins() {
    Catalogue catalogue = Catalogue.load(List.of());
    paragraph("## Caching strategies");
    catalogue.strategies().forEach(it -> addPlugin(it.name(), it.summary(), it.parameters()));
    paragraph("## Eviction policies");
    catalogue.evictions().forEach(it -> addPlugin(it.name(), it.summary(), it.parameters()));
    paragraph("## Forwarding strategies");
    catalogue.forwardings().forEach(it -> addPlugin(it.name(), it.summary(), it.parameters()));
  }

  private void addPlugin(String name, String summary, List<Parameter<?>> parameters) {
    paragraph("**" + code(name) + "**: " + prose(summary));
    table(
        row("parameter", "default", "kind", "meaning"),
        parameters.stream()
            .map(
                it ->
                    row(
                        code(it.name()),
                        it.defaultText().orElse(Keys.NEEDED),
                        prose(it.kind()),
                        prose(it.description()))));
  }

  private void addMetrics() {
    paragraph("## Metrics");
    List<String> rows = new ArrayList<>();
    for (Matcher metric = METRIC.matcher(SampleMetrics.text()); metric.find(); ) {
      String labels =
          LABEL
              .matcher(String.valueOf(metric.group(4)))
              .results()
              .map(label -> code(label.group(1)))
              .collect(Collectors.joining(", "));
      rows.add(row(code(metric.group(1)), metric.group(3), labels, prose(metric.group(2))));
    }
    table(row("metric", "type", "labels", "meaning"), rows.stream());
    paragraph("## Drops");
    paragraph("The causes in `cairn ctl status`; its JSON and the metrics have `_` for `-`.");
    table(
        row("cause", "what was dropped"),
        Stream.of(Counter.values())
            .filter(Counter::isDrop)
            .map(counter -> row(code(Words.of(counter)), prose(counter.description()))));
  }

  private void paragraph(String text) {
    page.append(text).append("\n\n");
  }

  private void table(String header, Stream<String> rows) {
    String body = rows.collect(Collectors.joining("\n"));
    if (!body.isEmpty()) {
      paragraph(header + "\n" + header.replaceAll("[^|]+", "---") + "\n" + body);
    }
  }

  private static String row(String... cells) {
    return Stream.of(cells)
        .map(cell -> cell.replace("|", "\\|"))
        .collect(Collectors.joining(" | ", "| ", " |"));
  }

  private static String code(String text) {
    return "`" + text + "`";
  }

  /** Plain text, as a terminal shows it, made safe for Markdown. */
  private static String prose(String... lines) {
    return String.join(" ", lines)
        .replace("%n", " ")
        .replace("%%", "%")
        .replaceAll("\\s+", " ")
        .replaceAll("[<*]", "\\\\$0")
        .strip();
  }
}
