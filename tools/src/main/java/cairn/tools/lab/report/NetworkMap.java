package cairn.tools.lab.report;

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

  private final Layout layout;
  private final List<int[]> links;
  private final double[][] places;
  private final double mostHits;
  private final double mostData;
  private final double scale;

  NetworkMap(Layout layout, List<RunResult> runs) {
    this.layout = layout;
    List<String> names =
        layout.routers().stream().map(ScenarioSummary.RouterSummary::name).toList();
    links =
        layout.links().stream()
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

  Figure draw(RunResult run, String colour) {
    Figure svg = new Figure("The network under " + run.label());
    svg.setHeight(296);
    svg.text(
        6,
        14,
        "start",
        Figure.shortened(run.label())
            + ": "
            + Metric.HIT_RATIO.format(Estimate.of(run.hitRatio()))
            + " hits");
    for (int i = 0; i < links.size(); i++) {
      int[] ends = links.get(i);
      long data = run.linkLoad().get(i).data();
      svg.add(
          "<path stroke='#999' stroke-linecap='round' stroke-dasharray='?' d='M? ?L? ?' stroke-width='?'><title>?</title></path>",
          data == 0 ? "2 3" : "none",
          x(ends[0]),
          y(ends[0]),
          x(ends[1]),
          y(ends[1]),
          scale * (0.8 + 7 * data / mostData),
          String.join(" \u2013 ", layout.links().get(i)) + ": " + data + " Data");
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
      String name = layout.routers().get(router).name();
      double below =
          radius(run, router) + (layout.routers().get(router).origins().isEmpty() ? 10 : 13);
      // The name is drawn twice, first as a white outline that sets it off from the links.
      for (String outline : List.of("#fff", "none")) {
        svg.add(
            "<text x='?' y='?' font-size='10' text-anchor='middle' stroke='?' stroke-width='2.5' stroke-linejoin='round'>?</text>",
            x(router),
            y(router) + below,
            outline,
            Figure.shortened(name));
      }
    }
    return svg;
  }

  private void drawRouter(Figure svg, RunResult run, int router, String colour) {
    ScenarioSummary.RouterSummary shown = layout.routers().get(router);
    double radius = radius(run, router);
    if (!shown.origins().isEmpty()) {
      svg.add(
          "<rect fill='#fff' stroke='#111' stroke-width='1.2' x='?' y='?' width='?' height='?' rx='2'/>",
          x(router) - radius - 3,
          y(router) - radius - 3,
          2 * radius + 6,
          2 * radius + 6);
    }
    svg.add(
        "<circle stroke='?' stroke-width='0.8' cx='?' cy='?' r='?' fill='?'><title>?</title></circle>",
        hits(run, router) == 0 ? "#555" : "#fff",
        x(router),
        y(router),
        radius,
        hits(run, router) == 0 ? "#fff" : colour,
        shown.name()
            + ": "
            + hits(run, router)
            + " hits"
            + (shown.origins().isEmpty()
                ? ""
                : "; origin of " + String.join(", ", shown.origins())));
  }

  private long hits(RunResult run, int router) {
    return run.hitsByRouter().getOrDefault(layout.routers().get(router).name(), 0L);
  }

  private double radius(RunResult run, int router) {
    return Math.max(3 * scale, 13 * Math.sqrt(scale * hits(run, router) / mostHits));
  }

  private double x(int router) {
    return 36 + 288 * places[router][0];
  }

  private double y(int router) {
    return 36 + 230 * places[router][1];
  }
}
