package cairn.tools.lab.report;

import com.google.common.base.Ascii;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The network drawn with each router's hits and each link's load, on one scale for all strategies.
 */
final class NetworkMap {
  static final int MAX_ROUTERS = 2000;

  private static final int MAX_LABELLED = 24;
  private static final int LABELLED_IN_A_CROWD = 3;
  private static final int MAX_LABEL = 14;

  private final ScenarioSummary scenario;
  private final List<int[]> links;
  private final double[][] places;
  private final double mostHits;
  private final double mostData;
  private final double scale;

  NetworkMap(ScenarioSummary scenario, List<RunResult> runs) {
    this.scenario = scenario;
    List<String> names =
        scenario.routers().stream().map(ScenarioSummary.RouterSummary::name).toList();
    links =
        scenario.links().stream()
            .map(ends -> ends.stream().mapToInt(names::indexOf).toArray())
            .toList();
    places = StressLayout.of(names.size(), links);
    mostHits =
        Math.max(
            1,
            runs.stream()
                .flatMap(run -> run.hitsByRouter().values().stream())
                .mapToLong(Long::longValue)
                .max()
                .orElse(1));
    mostData =
        Math.max(
            1,
            runs.stream()
                .flatMap(run -> run.linkLoad().stream())
                .mapToLong(RunResult.LinkLoad::data)
                .max()
                .orElse(1));
    scale = Math.max(0.35, Math.min(1, Math.sqrt(50.0 / names.size())));
  }

  Markup draw(RunResult run, String colour) {
    Markup svg = new Markup();
    for (int i = 0; i < links.size(); i++) {
      int[] ends = links.get(i);
      long data = run.linkLoad().get(i).data();
      svg.add(
          "<path class='?' d='M? ?L? ?' stroke-width='?'><title>?</title></path>",
          data == 0 ? "link idle" : "link",
          x(ends[0]),
          y(ends[0]),
          x(ends[1]),
          y(ends[1]),
          scale * (0.8 + 7 * data / mostData),
          String.join(" \u2013 ", scenario.links().get(i)) + ": " + data + " Data");
    }
    List<Integer> busiestFirst =
        IntStream.range(0, places.length)
            .boxed()
            .sorted(Comparator.comparingLong(router -> -hits(run, router)))
            .toList();
    busiestFirst.forEach(router -> drawRouter(svg, run, router, colour));
    for (int router :
        places.length <= MAX_LABELLED
            ? busiestFirst
            : busiestFirst.stream()
                .filter(busy -> hits(run, busy) > 0)
                .limit(LABELLED_IN_A_CROWD)
                .toList()) {
      String name = scenario.routers().get(router).name();
      svg.add(
          "<text class='name' x='?' y='?'>?</text>",
          x(router),
          y(router)
              + radius(run, router)
              + (scenario.routers().get(router).origins().isEmpty() ? 10 : 13),
          Ascii.truncate(name, MAX_LABEL, "\u2026"));
    }
    return new Markup()
        .add(
            "<figure><figcaption>? <small>? hits</small></figcaption><svg viewBox='0 0 366 280' role='img' aria-label='?'>?</svg></figure>",
            run.label(),
            Metric.HIT_RATIO.format(Estimate.of(run.hitRatio())),
            "The network under " + run.label(),
            svg);
  }

  private void drawRouter(Markup svg, RunResult run, int router, String colour) {
    ScenarioSummary.RouterSummary shown = scenario.routers().get(router);
    double radius = radius(run, router);
    if (!shown.origins().isEmpty()) {
      svg.add(
          "<rect class='origin' x='?' y='?' width='?' height='?' rx='2'/>",
          x(router) - radius - 3,
          y(router) - radius - 3,
          2 * radius + 6,
          2 * radius + 6);
    }
    svg.add(
        "<circle class='router' cx='?' cy='?' r='?' fill='?'><title>?</title></circle>",
        x(router),
        y(router),
        radius,
        hits(run, router) == 0 ? "#aab2bd" : colour,
        shown.name()
            + ": "
            + hits(run, router)
            + " hits"
            + (shown.origins().isEmpty()
                ? ""
                : "; origin of " + String.join(", ", shown.origins())));
  }

  private long hits(RunResult run, int router) {
    return run.hitsByRouter().getOrDefault(scenario.routers().get(router).name(), 0L);
  }

  private double radius(RunResult run, int router) {
    return Math.max(3 * scale, 13 * Math.sqrt(scale * hits(run, router) / mostHits));
  }

  private double x(int router) {
    return 32 + 302 * places[router][0];
  }

  private double y(int router) {
    return 18 + 234 * places[router][1];
  }
}
