package cairn.tools.lab.report;

import cairn.forwarder.util.input.Values;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** One metric against a swept value, time or a duration, a line for each strategy. */
final class LineChart {
  private static final Plot.Box BOX = new Plot.Box(366, 250, 42, 348, 12, 212);
  private static final Plot.Box WIDE_BOX = new Plot.Box(1100, 270, 42, 1080, 12, 232);
  private static final double LABEL_ROOM = 10;

  private record Point(String label, double x, Estimate y) {}

  private final Metric metric;
  private final String axis;
  private final Palette palette;
  private final List<Point> points = new ArrayList<>();
  private double least = Double.POSITIVE_INFINITY;
  private double most = Double.NEGATIVE_INFINITY;
  private double ceiling;
  private boolean logarithmic;
  private boolean wide;

  LineChart(Metric metric, String axis, Palette palette) {
    this.metric = metric;
    this.axis = axis;
    this.palette = palette;
  }

  void add(String label, double x, Estimate y) {
    least = Math.min(least, x);
    most = Math.max(most, x);
    if (!Double.isNaN(y.mean())) {
      points.add(new Point(label, x, y));
      ceiling = Math.max(ceiling, metric.scaled(y.mean() + y.marginOrZero()));
    }
  }

  /** With a tick at each swept value, and each point's confidence interval. */
  Markup asSweep() {
    logarithmic = least > 0 && most / least >= 20;
    Plot plot = draw(points.stream().map(Point::x).distinct().sorted().toList());
    for (Point point : points) {
      plot.dot(
          scaled(point),
          metric.scaled(point.y.marginOrZero()),
          point.label + ": " + metric.format(point.y),
          palette.colour(point.label));
    }
    return figure(plot);
  }

  /** From time zero, with a numbered line at each event. */
  Markup asTimeline(List<ScenarioSummary.TimedEvent> events) {
    least = 0;
    Plot plot = draw(Plot.ticks(most, stepFor(most)));
    double labelled = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < events.size(); i++) {
      Double at = events.get(i).atSeconds();
      if (at != null && at <= most) {
        plot.event(at, events.get(i).description());
        if (Math.abs(plot.x(at) - labelled) > LABEL_ROOM) {
          labelled = plot.x(at);
          plot.centre(labelled, 9, i + 1);
        }
      }
    }
    return figure(plot);
  }

  /** Over whole powers of ten, for values that are all positive. */
  Markup asDistribution() {
    int first = (int) Math.floor(Math.log10(least));
    int last = Math.max(first + 1, (int) Math.ceil(Math.log10(most)));
    logarithmic = true;
    wide = true;
    least = Math.pow(10, first);
    most = Math.pow(10, last);
    return figure(
        draw(IntStream.rangeClosed(first, last).mapToObj(power -> Math.pow(10, power)).toList()));
  }

  private Plot draw(List<Double> xTicks) {
    double step = stepFor(ceiling);
    Plot plot =
        new Plot(
            wide ? WIDE_BOX : BOX,
            this::across,
            step * Math.max(1, Math.ceil(ceiling / step - 1e-9)));
    plot.grid(step, Values::format);
    plot.xTicks(xTicks, Values::format);
    plot.xTitle(axis + (logarithmic ? " (log scale)" : ""));
    StrategySummary.groups(points, Point::label)
        .forEach(
            line -> {
              String label = line.get(0).label;
              plot.curve(
                  line.stream()
                      .sorted(Comparator.comparingDouble(Point::x))
                      .map(this::scaled)
                      .toList(),
                  label,
                  palette.colour(label),
                  palette.dashes(label));
            });
    return plot;
  }

  private Plot.Point scaled(Point point) {
    return new Plot.Point(point.x, metric.scaled(point.y.mean()));
  }

  private Markup figure(Plot plot) {
    return new Markup()
        .add(
            "<figure class='?'><figcaption>? <small>?</small></figcaption>?</figure>",
            wide ? "wide" : "",
            metric.title,
            metric.unit,
            plot.toSvg(metric.title + " against " + axis));
  }

  /** So that about five steps cover the range. */
  private static double stepFor(double range) {
    return Plot.roundUp(range / 6);
  }

  private double across(double value) {
    if (most <= least) {
      return 0.5;
    }
    return logarithmic
        ? Math.log(value / least) / Math.log(most / least)
        : (value - least) / (most - least);
  }
}
