package cairn.tools.operations.ctl;

import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.util.input.Words;
import cairn.tools.console.TextTable;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Prints a router's JSON reports as text tables. Each list of columns names them by their JSON
 * keys.
 */
final class ReportTables {
  static final ImmutableList<String> FACES =
      ImmutableList.of(
          "id",
          "remote",
          "scope",
          "persistency",
          "up",
          "mtu",
          "in_interests",
          "in_data",
          "in_nacks",
          "in_invalid",
          "out_interests",
          "out_data",
          "out_nacks",
          "reliability",
          "retransmissions",
          "losses",
          "queue_drops",
          "congestion_marks");
  static final ImmutableList<String> NEIGHBOURS =
      ImmutableList.of("name", "face", "uri", "state", "problem", "delay_ms", "strategy");
  static final ImmutableList<String> PREFIXES =
      ImmutableList.of("prefix", "router", "state", "cost", "delay_ms", "pinned");
  static final ImmutableList<String> STRATEGIES =
      ImmutableList.of(
          "prefix", "strategy", "hits", "misses", "stores", "evictions", "errors", "counters");
  static final ImmutableList<String> ROUTES =
      ImmutableList.of(
          "prefix", "face", "via", "cost", "origin", "child_inherit", "capture", "expires_in_ms");
  static final ImmutableList<String> STORE = ImmutableList.of("name", "bytes", "fresh", "kept");
  static final ImmutableList<String> MARKS = ImmutableList.of("name", "mark", "stored");

  private ReportTables() {}

  static void print(JsonNode rows, List<String> columns, PrintWriter out) {
    TextTable table =
        new TextTable(columns.stream().map(ReportTables::label).toArray(String[]::new));
    rows.forEach(
        row -> table.add(columns.stream().map(row::path).map(ReportTables::cell).toArray()));
    table.print(out);
  }

  /** Prints the status, leaving out the causes of drops that have not occurred. */
  static void printStatus(JsonNode status, PrintWriter out) {
    JsonNode store = status.path("store");
    TextTable table = new TextTable("cairn", cell(status.path("version")));
    Stream.of("router", "uptime_seconds", "faces", "routes", "prefixes", "pending")
        .forEach(key -> table.add(label(key), cell(status.path(key))));
    if (store.has("disk")) {
      table.add("store", fill("%s packets, %s bytes", store, "packets", "bytes"));
      table.add(
          "in memory",
          fill(
              "%s of %s packets, at most %s bytes, %s",
              store, "disk/packets_in_memory", "capacity", "max_bytes", "eviction"));
      table.add(
          "on disk",
          fill(
              "%s packets, %s of %s bytes, in %s: %s",
              store.path("disk"), "packets", "bytes", "size", "path", "state"));
    } else {
      table.add(
          "store",
          fill(
              "%s of %s packets, %s of %s bytes, %s",
              store, "packets", "capacity", "bytes", "max_bytes", "eviction"));
    }
    status
        .path("counters")
        .properties()
        .forEach(count -> table.add(label(count.getKey()), cell(count.getValue())));
    status.path("drops").properties().stream()
        .filter(count -> count.getValue().asLong() > 0)
        .forEach(count -> table.add("dropped: " + label(count.getKey()), cell(count.getValue())));
    table.print(out);
    out.println();
    print(status.path("strategies"), STRATEGIES, out);
  }

  private static String fill(String pattern, JsonNode values, String... paths) {
    return pattern.formatted(Stream.of(paths).map(path -> cell(values.at("/" + path))).toArray());
  }

  static String lineOf(Reports.Decision decision) {
    return Words.printable(
            String.format(
                Locale.ROOT,
                "%tT.%<tL  %-5s  %s  %s  %s",
                Instant.ofEpochMilli(decision.timeMs()).atZone(ZoneOffset.UTC),
                decision.kind(),
                decision.name(),
                decision.strategy(),
                decision.detail()))
        .strip();
  }

  private static String label(String key) {
    return Words.normalise(key);
  }

  private static String cell(JsonNode value) {
    if (value.isBoolean()) {
      return value.asBoolean() ? "yes" : "no";
    }
    String text =
        value.isObject()
            ? value.properties().stream()
                .map(each -> each.getKey() + "=" + each.getValue().asText())
                .collect(Collectors.joining(" "))
            : value.asText("");
    return text.isEmpty() ? "-" : text;
  }
}
