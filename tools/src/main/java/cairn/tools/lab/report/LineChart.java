package cairn.tools.lab.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** One metric against a swept value, time or a duration, with a line for each strategy. */
final class LineChart {
  private static final double HEIGHT = 180;
  private static final double RIGHT = Figure.WIDTH - 8;

  /** Points keep this far from the frame, so that their markers are whole. */
  private static final double INSET = 9;

  /** A line of many points has a marker at about this many of them. */
  private static final int MARKERS_A_LINE = 6;

  private record Point(String label, double x, Estimate y) {}

  private final Metric metric;
  private final Palette palette;
  private final List<Point> points = new ArrayList<>();

  LineChart(Metric metric, Palette palette) {
    this.metric = metric;
    this.palette = palette;
  }

  /** Adds a point of a strategy's line. The line breaks at a point that has no value. */
  void add(String label, double x, Estimate y) {
    points.add(new Point(label, x, y));
  }

  /** Draws a marker and the confidence interval at every point. */
  Figure asSweep(Axis x) {
    return new Drawing(x, true).figure;
  }

  /** Draws from time zero, with a numbered line at each event. */
  Figure asTimeline(List<ScenarioSummary.TimedEvent> events) {
    double end = points.stream().mapToDouble(Point::x).max().orElse(1);
    Drawing drawing = new Drawing(Axis.linear("Time after the warm-up (s)", 0, end), false);
    double free = 0;
    for (int i = 0; i < events.size(); i++) {
      Double at = events.get(i).atSeconds();
      if (at != null && at <= end) {
        double x = drawing.xOf(at);
        drawing.figure.add(
            "<path d='M? ?V?' stroke='#555' stroke-width='0.8' stroke-dasharray='3 3'><title>?</title></path>",
            x,
            drawing.top,
            drawing.bottom,
            events.get(i).description());
        if (x >= free) {
          drawing.figure.text(x, drawing.top - 6, "middle", String.valueOf(i + 1));
          free = x + Figure.FONT;
        }
      }
    }
    return drawing.figure;
  }

  /** Draws over whole powers of ten, for values that are all positive. */
  Figure asDistribution(String title) {
    DoubleSummaryStatistics range = points.stream().mapToDouble(Point::x).summaryStatistics();
    return new Drawing(Axis.decades(title, range.getMin(), range.getMax()), false).figure;
  }

  /** The chart drawn over one x axis. */
  private final class Drawing {
    private final Axis x;
    private final Axis y;
    private final boolean isSweep;
    private final Figure figure;
    private final double left;
    private final double top;
    private final double bottom;

    Drawing(Axis x, boolean isSweep) {
      this.x = x;
      this.isSweep = isSweep;
      y = yAxis();
      figure = new Figure(metric.title + " against " + x.title());
      List<String> labels =
          palette.labels().stream()
              .filter(label -> points.stream().anyMatch(point -> point.label.equals(label)))
              .toList();
      top = figure.legend(labels, palette, x.isOrdered()) + 16;
      bottom = top + HEIGHT;
      left = 26 + y.ticks().values().stream().mapToDouble(Figure::widthOf).max().orElse(0);
      drawAxes();
      for (int i = 0; i < labels.size(); i++) {
        drawLine(labels.get(i), (i + 0.5) / labels.size());
      }
    }

    /** It starts at zero, unless that would squeeze a sweep's curves into its upper half. */
    private Axis yAxis() {
      DoubleSummaryStatistics range =
          points.stream()
              .flatMapToDouble(point -> DoubleStream.of(point.y.low(), point.y.high()))
              .filter(Double::isFinite)
              .map(metric::scaled)
              .map(metric::possible)
              .summaryStatistics();
      double most = Math.max(0, range.getMax());
      boolean isHigh = isSweep && range.getMin() > most / 2 && range.getMin() < most;
      return Axis.linear(
          metric.axisTitle(), isHigh ? range.getMin() : Math.min(0, range.getMin()), most);
    }

    private void drawAxes() {
      y.ticks()
          .forEach(
              (value, label) -> {
                double at = y.place(value, bottom, top);
                figure.line(left, at, RIGHT, at, Figure.GRID);
                figure.text(left - 5, at + 4, "end", label);
              });
      figure.add(
          "<path d='M? ?V?H?' fill='none' stroke='?' stroke-width='0.8'/>",
          left,
          top,
          bottom,
          RIGHT,
          Figure.INK);
      figure.add(
          "<text transform='translate(13 ?) rotate(-90)' text-anchor='middle'>?</text>",
          (top + bottom) / 2,
          y.title());
      x.drawAcross(figure, left + INSET, RIGHT - INSET, bottom);
    }

    /** The phase, from 0 to 1, keeps the markers of different lines from hiding each other. */
    private void drawLine(String label, double phase) {
      Palette.Style style = palette.styleOf(label);
      List<Point> line =
          points.stream()
              .filter(point -> point.label.equals(label))
              .sorted(Comparator.comparingDouble(Point::x))
              .toList();
      Markup stretch = new Markup();
      for (Point point : x.isOrdered() ? line : List.<Point>of()) {
        if (Double.isNaN(point.y.mean())) {
          figure.curve(stretch, style, label);
          stretch = new Markup();
        } else {
          stretch.add("?,? ", xOf(point.x), yOf(point.y.mean()));
        }
      }
      figure.curve(stretch, style, label);
      int every = isSweep ? 1 : Math.max(1, line.size() / MARKERS_A_LINE);
      for (int i = (int) (phase * every); i < line.size(); i += every) {
        Point point = line.get(i);
        double at = xOf(point.x + (x.isOrdered() ? 0 : 0.6 * (phase - 0.5)));
        if (point.y.margin() > 0) {
          figure.interval(at, yOf(point.y.low()), at, yOf(point.y.high()), style.colour());
        }
        if (!Double.isNaN(point.y.mean())) {
          figure.marker(at, yOf(point.y.mean()), style, label + ": " + metric.format(point.y));
        }
      }
    }

    private double xOf(double value) {
      return x.place(value, left + INSET, RIGHT - INSET);
    }

    private double yOf(double value) {
      return y.place(metric.possible(metric.scaled(value)), bottom, top);
    }
  }
}
