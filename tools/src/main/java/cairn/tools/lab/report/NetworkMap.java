package cairn.tools.lab.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The network drawn with each router's hits and each link's load, on one scale for all strategies.
 */
public final class NetworkMap {
  static final int MAX_ROUTERS = 2000;

  private static final int MAX_LABELLED = 24;
  private static final int LABELLED_IN_A_CROWD = 3;

  /**
   * What one picture shows.
   *
   * @param linkData the Data on each link, in the layout's order
   * @param silent the routers of a live domain that have not answered
   */
  public record Load(
      String label,
      double hitRatio,
      Map<String, Long> hits,
      List<Long> linkData,
      Set<String> silent) {
    static Load of(RunResult run) {
      return new Load(
          run.label(),
          run.hitRatio(),
          run.hitsByRouter(),
          run.linkLoad().stream().map(RunResult.LinkLoad::data).toList(),
          Set.of());
    }
  }

  private final Layout layout;
  private final List<int[]> links;
  private final double[][] places;
  private final double mostHits;
  private final double mostData;
  private final double scale;

  NetworkMap(Layout layout, List<Load> loads) {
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
            loads.stream()
                .flatMap(load -> load.hits().values().stream())
                .mapToLong(Long::longValue)
                .max()
                .orElse(1));
    mostData =
        Math.max(
            1,
            loads.stream()
                .flatMap(load -> load.linkData().stream())
                .mapToLong(Long::longValue)
                .max()
                .orElse(1));
    scale = Math.max(0.35, Math.min(1, Math.sqrt(50.0 / names.size())));
  }

  /** Draws one load on a scale of its own, as SVG for a page. */
  public static Markup inPage(Layout layout, Load load, String colour) {
    return new NetworkMap(layout, List.of(load)).draw(load, colour).inPage();
  }

  Figure draw(Load load, String colour) {
    Figure svg = new Figure("The network under " + load.label());
    svg.setHeight(296);
    svg.text(
        6,
        14,
        "start",
        Figure.shortened(load.label())
            + ": "
            + Metric.HIT_RATIO.format(Estimate.of(load.hitRatio()))
            + " hits");
    for (int i = 0; i < links.size(); i++) {
      int[] ends = links.get(i);
      long data = load.linkData().get(i);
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
            .sorted(Comparator.comparingLong(router -> -hits(load, router)))
            .toList();
    busiestFirst.forEach(router -> drawRouter(svg, load, router, colour));
    for (int router :
        places.length <= MAX_LABELLED
            ? busiestFirst
            : busiestFirst.stream()
                .filter(busy -> hits(load, busy) > 0)
                .limit(LABELLED_IN_A_CROWD)
                .toList()) {
      String name = layout.routers().get(router).name();
      double below =
          radius(load, router) + (layout.routers().get(router).origins().isEmpty() ? 10 : 13);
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

  private void drawRouter(Figure svg, Load load, int router, String colour) {
    ScenarioSummary.RouterSummary shown = layout.routers().get(router);
    double radius = radius(load, router);
    if (load.silent().contains(shown.name())) {
      svg.add(
          "<path transform='translate(? ?)' d='M-4 -4L4 4M-4 4L4 -4' stroke='#c63450' stroke-width='2.5'><title>?</title></path>",
          x(router),
          y(router),
          shown.name() + ": no answer");
      return;
    }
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
        hits(load, router) == 0 ? "#555" : "#fff",
        x(router),
        y(router),
        radius,
        hits(load, router) == 0 ? "#fff" : colour,
        shown.name()
            + ": "
            + hits(load, router)
            + " hits"
            + (shown.origins().isEmpty()
                ? ""
                : "; origin of " + String.join(", ", shown.origins())));
  }

  private long hits(Load load, int router) {
    return load.hits().getOrDefault(layout.routers().get(router).name(), 0L);
  }

  private double radius(Load load, int router) {
    return Math.max(3 * scale, 13 * Math.sqrt(scale * hits(load, router) / mostHits));
  }

  private double x(int router) {
    return 36 + 288 * places[router][0];
  }

  private double y(int router) {
    return 36 + 230 * places[router][1];
  }
}
