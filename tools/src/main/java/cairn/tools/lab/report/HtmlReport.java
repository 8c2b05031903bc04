package cairn.tools.lab.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.util.input.Values;
import com.google.common.collect.Maps;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** One self-contained page, with no scripts. A sweep is shown in detail at its middle values. */
final class HtmlReport {
  private static final int MAX_MAPS = 18;
  private static final int CROWD = 100;

  private final Results results;
  private final ScenarioSummary scenario;
  private final List<StrategySummary> all;
  private final Map<String, Double> middle;
  private final List<StrategySummary> shown;
  private final Palette palette;
  private final List<Metric> charted;
  private final Markup body = new Markup();

  private HtmlReport(Results results) {
    this.results = results;
    scenario = results.scenario();
    all = StrategySummary.rank(results.runs());
    middle = middleOf(all);
    shown = all.stream().filter(summary -> summary.sweep().equals(middle)).toList();
    palette = new Palette(results.runs().stream().map(RunResult::label).distinct().toList());
    boolean hasObjects = Metric.COMPLETED_RATIO.isIn(results.runs());
    charted =
        List.of(
            Metric.HIT_RATIO,
            hasObjects ? Metric.MEAN_COMPLETION_MS : Metric.MEAN_LATENCY_MS,
            Metric.DATA_HOPS_PER_REQUEST);
  }

  static String of(Results results) {
    HtmlReport report = new HtmlReport(results);
    report.heading();
    report.bars();
    report.middle.keySet().forEach(report::curves);
    report.completions();
    report.busyLinks();
    report.maps();
    report.timeline();
    report.figures();
    report.record();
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
            report.body)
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
  private static Map<String, Double> middleOf(List<StrategySummary> summaries) {
    List<Map<String, Double>> points = summaries.stream().map(StrategySummary::sweep).toList();
    for (String key : points.get(0).keySet()) {
      List<Double> values =
          points.stream()
              .flatMap(point -> Stream.ofNullable(point.get(key)))
              .distinct()
              .sorted()
              .toList();
      points =
          points.stream()
              .filter(point -> values.get((values.size() - 1) / 2).equals(point.get(key)))
              .toList();
    }
    return points.get(0);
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
            + (charted.contains(Metric.MEAN_COMPLETION_MS)
                ? "Ranked by objects completed, and then by their mean time."
                : "Ranked by hit ratio.")
            + " Link load is the number of links that Data crosses for each request."
            + (shown.get(0).runs().size() > 1
                ? " \u00b1 gives the 95% confidence interval over the seeds."
                : ""));
    body.add("<div class='scroll'><table class='bars'><thead><tr><th>Strategy</th>");
    charted.forEach(
        metric ->
            body.add(
                "<th colspan='2'>? <small>? is better</small></th>",
                metric.heading(),
                metric == Metric.HIT_RATIO ? "more" : "less"));
    body.add("</tr></thead><tbody>");
    for (StrategySummary summary : shown) {
      body.add(
          "<tr><th scope='row' title='?'>?</th>",
          summary.runs().get(0).strategy() + " over " + summary.runs().get(0).eviction(),
          summary.label());
      for (Metric metric : charted) {
        double[] means =
            shown.stream()
                .mapToDouble(other -> other.get(metric).mean())
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double mean = summary.get(metric).mean();
        double most = means.length == 0 ? 0 : means[means.length - 1];
        boolean best = means.length > 1 && mean == (metric == Metric.HIT_RATIO ? most : means[0]);
        body.add(
            "<td class='?'>?</td><td class='bar'><div style='width:?%;background:?'></div></td>",
            best ? "best" : "",
            metric.format(summary.get(metric)),
            mean > 0 ? 100 * mean / most : 0.0,
            palette.colour(summary.label()));
      }
      body.add("</tr>");
    }
    body.add("</tbody></table></div></section>");
  }

  private void curves(String key) {
    Map<String, Double> held = without(middle, key);
    List<StrategySummary> along =
        all.stream()
            .filter(
                summary ->
                    summary.sweep().containsKey(key) && without(summary.sweep(), key).equals(held))
            .toList();
    String axis =
        switch (key) {
          case "cache" -> "packets in all caches";
          case "alpha" -> "Zipf skew (alpha)";
          case "rate" -> "requests a second";
          default -> key;
        };
    section(
        "sweep-" + key,
        "Against " + axis,
        held.isEmpty() ? "" : "At " + StrategySummary.describe(held) + ".");
    body.add("?<div class='panels'>", palette.legend());
    for (Metric metric : charted) {
      LineChart chart = new LineChart(metric, axis, palette);
      along.forEach(
          summary ->
              chart.add(
                  summary.label(), summary.sweep().getOrDefault(key, 0.0), summary.get(metric)));
      body.add("?", chart.asSweep());
    }
    body.add("</div></section>");
  }

  private static Map<String, Double> without(Map<String, Double> point, String key) {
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
      body.add(
          "??</section>", palette.legend(), new RunCharts(firstSeeds(), palette).completions());
    }
  }

  private void busyLinks() {
    if (Metric.PEAK_UTILISATION.isIn(firstSeeds())) {
      section(
          "links",
          "Busy links",
          whichRuns()
              + "The share of the time that a link's busier direction was sending, and the frames that its queues dropped.");
      body.add("<div class='panels'>");
      firstSeeds().stream()
          .limit(MAX_MAPS)
          .forEach(run -> body.add("?\n", BusyLinks.draw(run, palette.colour(run.label()))));
      body.add("</div></section>");
    }
  }

  private void maps() {
    if (scenario.routers().size() > NetworkMap.MAX_ROUTERS) {
      section(
          "network",
          "Hits and load",
          "Networks of over "
              + NetworkMap.MAX_ROUTERS
              + " routers are not drawn; results.json has each router's hits and each link's load.");
      body.add("</section>");
      return;
    }
    List<RunResult> runs = firstSeeds().stream().limit(MAX_MAPS).toList();
    section(
        "network",
        "Hits and load",
        whichRuns()
            + "A circle's area is its router's hits, and a line's width the Data on its link. Squares are origins. Point at one for its figures."
            + (shown.size() > MAX_MAPS ? " The best " + MAX_MAPS + " strategies are drawn." : ""));
    NetworkMap map = new NetworkMap(scenario, runs);
    body.add("<div class='panels ?'>", scenario.routers().size() > CROWD ? "crowded" : "");
    runs.forEach(run -> body.add("?\n", map.draw(run, palette.colour(run.label()))));
    body.add("</div></section>");
  }

  private void timeline() {
    section(
        "timeline",
        "Over time",
        whichRuns()
            + "Requests count at the time they were sent; latency is that of the answered ones.");
    body.add("?<div class='panels'>", palette.legend());
    for (Metric metric :
        List.of(Metric.HIT_RATIO, Metric.MEAN_LATENCY_MS, Metric.SATISFIED_RATIO)) {
      body.add("?", new RunCharts(firstSeeds(), palette).timeline(metric, scenario.events()));
    }
    body.add("</div><ol class='events'>");
    scenario
        .events()
        .forEach(
            event ->
                body.add(
                    "<li>?: ?</li>",
                    event.atSeconds() == null
                        ? "From the start"
                        : Values.format(event.atSeconds()) + " s",
                    event.description()));
    body.add("</ol></section>");
  }

  private void figures() {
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
