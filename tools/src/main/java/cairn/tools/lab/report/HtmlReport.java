package cairn.tools.lab.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.scenario.Ranking;
import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.collect.Maps;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The report: one self-contained page with no scripts, and the figures that it shows. A sweep is
 * drawn as curves, and the other sections show its middle point.
 */
final class HtmlReport {
  private static final int MAX_MAPS = 18;
  private static final int MAX_ROWS = 24;

  private final Results results;
  private final ScenarioSummary scenario;
  private final List<StrategySummary> all;
  private final Map<String, Object> middle;
  private final List<StrategySummary> shown;
  private final Palette palette;
  private final List<Metric> charted;
  private final Metric rankedBy;
  private final Markup body = new Markup();
  private final Map<String, Figure> figures = new LinkedHashMap<>();

  HtmlReport(Results results) {
    this.results = results;
    scenario = results.scenario();
    all = results.ranked();
    middle = middleOf(all);
    shown = all.stream().filter(summary -> summary.sweep().equals(middle)).toList();
    palette = new Palette(results.runs().stream().map(RunResult::label).distinct().toList());
    rankedBy = Metric.of(scenario.ranking(), results.runs());
    boolean hasOutdated =
        results.runs().stream().anyMatch(run -> Metric.OUTDATED_RATIO.of(run) > 0);
    charted =
        Stream.of(
                rankedBy,
                Metric.of(Ranking.LATENCY, results.runs()),
                Metric.HIT_RATIO,
                Metric.DATA_HOPS_PER_REQUEST,
                Metric.OBJECT_HIT_RATIO,
                Metric.OUTDATED_RATIO)
            .distinct()
            .filter(
                metric ->
                    metric.isIn(results.runs()) && (hasOutdated || metric != Metric.OUTDATED_RATIO))
            .toList();
    heading();
    bars();
    middle.keySet().forEach(this::curves);
    groups("router", "ingress router", RunResult::byRouter);
    groups("prefix", "prefix", RunResult::byPrefix);
    completions();
    busyLinks();
    maps();
    timeline();
    table();
    record();
  }

  /** The page's charts, by the name of their file. */
  Map<String, Figure> figures() {
    return figures;
  }

  String page() {
    return new Markup()
        .add(
            """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>? - Cairn lab</title><style>?</style></head>
        <body><main>?</main></body></html>
        """,
            results.scenario().file(),
            new Markup().add(styles()),
            body)
        .toString();
  }

  private static String styles() {
    try {
      return Resources.toString(Resources.getResource(HtmlReport.class, "report.css"), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Narrows key by key, so that the point exists even if some runs are missing. */
  private static Map<String, Object> middleOf(List<StrategySummary> summaries) {
    List<Map<String, Object>> points = summaries.stream().map(StrategySummary::sweep).toList();
    for (String key : points.get(0).keySet()) {
      List<String> values = List.copyOf(axisOf(key, points).ticks().values());
      points =
          points.stream()
              .filter(point -> values.get((values.size() - 1) / 2).equals(textAt(point, key)))
              .toList();
    }
    return points.get(0);
  }

  private static String textAt(Map<String, Object> point, String key) {
    return StrategySummary.textOf(point.getOrDefault(key, ""));
  }

  private static Axis axisOf(String key, List<Map<String, Object>> points) {
    List<String> values = points.stream().map(point -> textAt(point, key)).distinct().toList();
    return Axis.swept(titleOf(key, values.get(0)), values);
  }

  private static String titleOf(String key, String value) {
    return switch (key) {
      case "cache", "network.cache" ->
          value.endsWith("%")
              ? "Total cache, as a share of the catalogue"
              : value.matches("\\d+") ? "Packets in all caches" : "Total cache size";
      case "alpha", "workload.zipf.alpha" -> "Zipf skew (alpha)";
      case "rate", "workload.rate" -> "Requests a second";
      default -> key.replaceFirst("^workload\\.", "");
    };
  }

  private void show(String subject, String caption, Figure figure) {
    show(subject, middle, caption, figure);
  }

  /**
   * Puts a figure on the page. Its file is named after its subject and the point of the sweep that
   * it shows, so that it is not taken for another.
   */
  private void show(String subject, Map<String, Object> point, String caption, Figure figure) {
    String words = point.isEmpty() ? subject : subject + " at " + StrategySummary.describe(point);
    String stem =
        CharMatcher.is('-')
            .trimFrom(
                Ascii.truncate(Ascii.toLowerCase(words).replaceAll("[^a-z0-9]+", "-"), 80, ""));
    String name = stem + ".svg";
    for (int copy = 2; figures.putIfAbsent(name, figure) != null; copy++) {
      name = stem + "-" + copy + ".svg";
    }
    body.add(
        "<figure class='paper'>?<figcaption>? <small>figures/?</small></figcaption></figure>\n",
        figure.inPage(),
        caption,
        name);
  }

  private void heading() {
    List<String> seeds =
        results.runs().stream().map(run -> String.valueOf(run.seed())).distinct().toList();
    body.add(
        "<header><p class='brand'>Cairn lab</p><h1>?</h1><p>?</p></header>",
        scenario.file(),
        String.format(
            Locale.ROOT,
            "%,d routers \u00b7 %,d links \u00b7 %,d requests after %,d of warm-up \u00b7 seed%s %s \u00b7 engine: %s \u00b7 Cairn %s",
            scenario.routers().size(),
            scenario.links().size(),
            scenario.requests(),
            scenario.warmup(),
            seeds.size() == 1 ? "" : "s",
            String.join(", ", seeds),
            results.engine(),
            results.version()));
  }

  private void section(String id, String title, String explanation) {
    body.add("\n<section id='?'><h2>?</h2><p class='note'>?</p>", id, title, explanation);
  }

  private String atMiddle() {
    return middle.isEmpty() ? "" : "At " + StrategySummary.describe(middle) + ". ";
  }

  private void bars() {
    section(
        "ranking",
        "Strategies",
        atMiddle()
            + "Ranked by "
            + Ascii.toLowerCase(rankedBy.title)
            + (rankedBy.unit.equals("ms") ? ", with those that answered less coming later." : ".")
            + (shown.get(0).runs().size() > 1
                ? " Whiskers and \u00b1 give the 95% confidence interval over the seeds."
                : ""));
    body.add("<div class='panels'>");
    for (Metric metric : charted) {
      RowChart chart = new RowChart(metric, palette);
      shown.forEach(summary -> chart.add(summary.label(), summary.label(), summary.get(metric)));
      show(metric.title, "", chart.asBars(atMiddle() + metric.title));
    }
    body.add("</div></section>");
  }

  private void curves(String key) {
    Map<String, Object> held = without(middle, key);
    List<StrategySummary> along =
        all.stream()
            .filter(
                summary ->
                    summary.sweep().containsKey(key) && without(summary.sweep(), key).equals(held))
            .toList();
    List<Map<String, Object>> points = along.stream().map(StrategySummary::sweep).toList();
    Axis axis = axisOf(key, points);
    String title = titleOf(key, textAt(middle, key));
    section(
        "sweep-" + key,
        "Against " + Ascii.toLowerCase(title),
        held.isEmpty() ? "" : "At " + StrategySummary.describe(held) + ".");
    body.add("<div class='panels'>");
    for (Metric metric : charted) {
      LineChart chart = new LineChart(metric, palette);
      along.forEach(
          summary ->
              chart.add(
                  summary.label(),
                  axis.valueOf(textAt(summary.sweep(), key)),
                  summary.get(metric)));
      show(metric.title + " vs " + key, held, "", chart.asSweep(axis));
    }
    body.add("</div></section>");
  }

  /** Shows the hit ratio and the latency of each router or prefix, if there are several. */
  private void groups(
      String id, String noun, Function<RunResult, @Nullable Map<String, RunResult.Group>> field) {
    Function<RunResult, Map<String, RunResult.Group>> groupsOf =
        run -> requireNonNullElse(field.apply(run), Map.of());
    Map<String, RunResult.Group> first = groupsOf.apply(firstSeeds().get(0));
    if (first.size() < 2) {
      return;
    }
    List<String> rows =
        first.entrySet().stream()
            .sorted(Comparator.comparingLong(group -> -group.getValue().requests()))
            .limit(MAX_ROWS)
            .map(Map.Entry::getKey)
            .sorted()
            .toList();
    section(
        "by-" + id,
        "By " + noun,
        atMiddle()
            + (first.size() > MAX_ROWS
                ? "The " + MAX_ROWS + " with most requests are drawn; results.json has all."
                : ""));
    body.add("<div class='panels'>");
    for (Metric metric : List.of(Metric.MEAN_LATENCY_MS, Metric.HIT_RATIO)) {
      RowChart chart = new RowChart(metric, palette);
      for (String row : rows) {
        for (StrategySummary summary : shown) {
          chart.add(
              row,
              summary.label(),
              Estimate.of(
                  summary.runs().stream()
                      .flatMap(run -> Stream.ofNullable(groupsOf.apply(run).get(row)))
                      .mapToDouble(
                          group ->
                              metric == Metric.HIT_RATIO
                                  ? group.hitRatio()
                                  : requireNonNullElse(group.meanLatencyMs(), Double.NaN))
                      .toArray()));
        }
      }
      show(
          metric.title + " by " + id,
          "",
          chart.asMarkers(atMiddle() + metric.title + " by " + noun));
    }
    body.add("</div></section>");
  }

  private static Map<String, Object> without(Map<String, Object> point, String key) {
    return Maps.filterKeys(point, other -> !key.equals(other));
  }

  private List<RunResult> firstSeeds() {
    return shown.stream().map(summary -> summary.runs().get(0)).toList();
  }

  private String whichRuns() {
    return atMiddle()
        + (shown.get(0).runs().size() > 1 ? "Seed " + firstSeeds().get(0).seed() + ". " : "");
  }

  private void completions() {
    if (Metric.MEAN_COMPLETION_MS.isIn(firstSeeds())) {
      section(
          "completion",
          "Completion times",
          whichRuns()
              + "The share of the objects that came whole within a time, from the first Interest to the last Data.");
      show("completion times", "", new RunCharts(firstSeeds(), palette).completions());
      body.add("</section>");
    }
  }

  private void busyLinks() {
    if (Metric.PEAK_UTILISATION.isIn(firstSeeds())) {
      section(
          "links",
          "Busy links",
          whichRuns() + "The share of the time that a link's busier direction was sending.");
      body.add("<div class='panels'>");
      firstSeeds().stream()
          .limit(MAX_MAPS)
          .forEach(
              run ->
                  show(
                      "busy links " + run.label(),
                      run.label()
                          + ", "
                          + Words.count(requireNonNullElse(run.queueDrops(), 0L), "frame")
                          + " dropped",
                      new RunCharts(firstSeeds(), palette).busyLinks(run)));
      body.add("</div></section>");
    }
  }

  private void maps() {
    Layout layout = results.layoutOf(firstSeeds().get(0));
    if (layout.routers().size() > NetworkMap.MAX_ROUTERS) {
      section(
          "network",
          "Hits and load",
          "Networks of over "
              + NetworkMap.MAX_ROUTERS
              + " routers are not drawn; results.json has each router's hits and each link's load.");
      body.add("</section>");
      return;
    }
    List<RunResult> runs =
        firstSeeds().stream()
            .filter(run -> results.layoutOf(run).equals(layout))
            .limit(MAX_MAPS)
            .toList();
    section(
        "network",
        "Hits and load",
        whichRuns()
            + "A circle's area is its router's hits, and a line's width the Data on its link. Squares are origins. Point at one for its figures."
            + (shown.size() > MAX_MAPS ? " The best " + MAX_MAPS + " strategies are drawn." : ""));
    NetworkMap map = new NetworkMap(layout, runs.stream().map(NetworkMap.Load::of).toList());
    body.add("<div class='panels'>");
    runs.forEach(
        run ->
            show(
                "network " + run.label(),
                "",
                map.draw(NetworkMap.Load.of(run), palette.styleOf(run.label()).colour())));
    body.add("</div></section>");
  }

  private void timeline() {
    section(
        "timeline",
        "Over time",
        whichRuns()
            + "Requests count at the time they were sent; latency is that of the answered ones.");
    List<ScenarioSummary.TimedEvent> events = results.layoutOf(firstSeeds().get(0)).events();
    body.add("<div class='panels'>");
    for (Metric metric :
        List.of(Metric.HIT_RATIO, Metric.MEAN_LATENCY_MS, Metric.SATISFIED_RATIO)) {
      show(
          metric.title + " over time",
          "",
          new RunCharts(firstSeeds(), palette).timeline(metric, events));
    }
    body.add("</div><ol class='events'>");
    events.forEach(
        event ->
            body.add(
                "<li>?: ?</li>",
                event.atSeconds() == null
                    ? "From the start"
                    : Values.format(event.atSeconds()) + " s",
                event.description()));
    body.add("</ol></section>");
  }

  private void table() {
    section(
        "figures",
        "All figures",
        "Savings are against a network with no caches. The busiest link is given as Data for each hundred requests.");
    List<Metric> metrics =
        Stream.of(Metric.values()).filter(metric -> metric.isIn(results.runs())).toList();
    body.add("<div class='scroll'><table><thead><tr><th>Strategy</th>");
    metrics.forEach(metric -> body.add("<th>?</th>", metric.heading()));
    body.add("</tr></thead><tbody>");
    StrategySummary.groups(all, StrategySummary::sweep)
        .forEach(
            point -> {
              if (!middle.isEmpty()) {
                body.add(
                    "<tr class='point'><th colspan='?'>?</th></tr>",
                    metrics.size() + 1,
                    StrategySummary.describe(point.get(0).sweep()));
              }
              for (StrategySummary summary : point) {
                body.add("<tr><th scope='row'>?</th>", summary.label());
                metrics.forEach(
                    metric -> body.add("<td>?</td>", metric.format(summary.get(metric))));
                body.add("</tr>\n");
              }
            });
    body.add("</tbody></table></div></section>");
  }

  private void record() {
    section(
        "scenario",
        "What was run",
        whichRuns()
            + "Each strategy with its counters, summed over the routers, and then the scenario file.");
    body.add("<dl>");
    for (RunResult run : firstSeeds()) {
      StringJoiner counters =
          new StringJoiner(" \u00b7 ").add("control bytes " + run.controlBytes());
      run.strategyCounters().forEach((name, count) -> counters.add(name + " " + count));
      run.drops().forEach((name, count) -> counters.add("dropped as " + name + " " + count));
      body.add(
          "<dt>?</dt><dd><code>?</code> over <code>?</code> <small>?</small></dd>",
          run.label(),
          run.strategy(),
          run.eviction(),
          counters);
    }
    body.add("</dl><pre>?</pre></section>", scenario.text());
  }
}
