package cairn.tools.report;

import cairn.forwarder.input.Values;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** One metric against a swept value or time, a line for each strategy. */
final class LineChart {
  private static final double LEFT = 42;
  private static final double RIGHT = 348;
  private static final double TOP = 12;
  private static final double BOTTOM = 212;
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
    Markup svg = frame(points.stream().map(Point::x).distinct().sorted().toList());
    for (Point point : points) {
      double margin = point.y.marginOrZero();
      String colour = palette.colour(point.label);
      svg.add(
          "<path d='M? ?V?' stroke='?'/><circle cx='?' cy='?' r='2.8' fill='?'><title>?</title></circle>",
          x(point.x),
          y(Math.max(0, point.y.mean() - margin)),
          y(point.y.mean() + margin),
          colour,
          x(point.x),
          y(point.y.mean()),
          colour,
          point.label + ": " + metric.format(point.y));
    }
    return figure(svg);
  }

  /** From time zero, with a numbered line at each event. */
  Markup asTimeline(List<Setting.Mark> events) {
    least = 0;
    Markup svg = frame(ticks(most, stepFor(most)));
    double labelled = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < events.size(); i++) {
      Double at = events.get(i).atSeconds();
      if (at != null && at <= most) {
        svg.add(
            "<path class='event' d='M? ?V?'><title>?</title></path>",
            x(at),
            TOP,
            BOTTOM,
            events.get(i).description());
        if (Math.abs(x(at) - labelled) > LABEL_ROOM) {
          labelled = x(at);
          svg.add("<text x='?' y='9' text-anchor='middle'>?</text>", labelled, i + 1);
        }
      }
    }
    return figure(svg);
  }

  private Markup frame(List<Double> xTicks) {
    double step = stepFor(ceiling);
    ceiling = step * Math.max(1, Math.ceil(ceiling / step - 1e-9));
    Markup svg = new Markup();
    for (double tick : ticks(ceiling, step)) {
      double at = BOTTOM - (BOTTOM - TOP) * tick / ceiling;
      svg.add(
          "<path class='grid' d='M? ?H?'/><text x='?' y='?' text-anchor='end'>?</text>",
          LEFT,
          at,
          RIGHT,
          LEFT - 6,
          at + 4,
          Values.format(tick));
    }
    double free = 0;
    for (double tick : xTicks) {
      if (x(tick) >= free) {
        svg.add(
            "<text x='?' y='?' text-anchor='middle'>?</text>",
            x(tick),
            BOTTOM + 16,
            Values.format(tick));
        free = x(tick) + 7 * Values.format(tick).length() + 6;
      }
    }
    svg.add(
        "<text x='?' y='?' text-anchor='middle'>?</text>",
        (LEFT + RIGHT) / 2,
        BOTTOM + 33,
        axis + (logarithmic ? " (log scale)" : ""));
    Standing.groups(points, Point::label)
        .forEach(
            line -> {
              Markup path = new Markup();
              line.stream()
                  .sorted(Comparator.comparingDouble(Point::x))
                  .forEach(point -> path.add("?,? ", x(point.x), y(point.y.mean())));
              String label = line.get(0).label;
              svg.add(
                  "<polyline points='?' stroke='?' stroke-dasharray='?'><title>?</title></polyline>",
                  path,
                  palette.colour(label),
                  palette.dashes(label),
                  label);
            });
    return svg;
  }

  private Markup figure(Markup svg) {
    return new Markup()
        .add(
            "<figure><figcaption>? <small>?</small></figcaption><svg viewBox='0 0 366 250' role='img' aria-label='?'>?</svg></figure>",
            metric.title,
            metric.unit,
            metric.title + " against " + axis,
            svg);
  }

  /** So that about five steps cover the range. */
  private static double stepFor(double range) {
    return Ticks.roundUp(range / 6);
  }

  private static List<Double> ticks(double last, double step) {
    return IntStream.rangeClosed(0, (int) (last / step + 1e-9))
        .mapToObj(i -> Math.round(i * step * 1e6) / 1e6)
        .toList();
  }

  private double x(double value) {
    double share =
        logarithmic
            ? Math.log(value / least) / Math.log(most / least)
            : (value - least) / (most - least);
    return LEFT + (RIGHT - LEFT) * (most > least ? share : 0.5);
  }

  private double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * metric.scaled(value) / ceiling;
  }
}
