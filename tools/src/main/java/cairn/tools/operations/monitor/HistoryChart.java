package cairn.tools.operations.monitor;

import cairn.tools.lab.report.Markup;
import cairn.tools.lab.report.Plot;
import com.google.common.collect.Lists;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/**
 * Draws one measure of the {@link History} as SVG. The present is at the right, and a line marks
 * each change of strategy.
 */
final class HistoryChart {
  private static final Plot.Box BOX = new Plot.Box(534, 182, 46, 520, 16, 160);
  private static final int Y_STEPS = 4;
  private static final int X_STEPS = 5;

  private final List<History.Sample> samples;
  private final ToDoubleFunction<History.Sample> measure;
  private final double ceiling;
  private final double now;
  private final long span;
  private final Plot plot;

  private HistoryChart(
      List<History.Sample> samples, ToDoubleFunction<History.Sample> measure, double ceiling) {
    this.samples = samples;
    this.measure = measure;
    this.ceiling = ceiling;
    now = samples.isEmpty() ? 0 : samples.get(samples.size() - 1).end();
    double known = samples.isEmpty() ? 0 : now - samples.get(0).end();
    span =
        LongStream.of(50, 150, 300)
            .filter(seconds -> seconds >= known)
            .findFirst()
            .orElse(History.SPAN.toSeconds());
    plot = new Plot(BOX, time -> 1 - (now - time) / span, ceiling);
  }

  static Markup hitRatio(List<History.Sample> samples) {
    return new HistoryChart(samples, sample -> 100 * sample.hitRatio(), 100)
        .draw("Hit ratio over time", value -> Math.round(value) + "%");
  }

  static Markup rate(List<History.Sample> samples) {
    double peak = samples.stream().mapToDouble(History.Sample::rate).max().orElse(0);
    double step = Math.max(1, Plot.roundUp(peak / Y_STEPS));
    NumberFormat compact =
        NumberFormat.getCompactNumberInstance(Locale.US, NumberFormat.Style.SHORT);
    compact.setMaximumFractionDigits(1);
    return new HistoryChart(samples, History.Sample::rate, step * Y_STEPS)
        .draw("Lookups a second over time", compact::format);
  }

  private Markup draw(String title, DoubleFunction<String> label) {
    plot.grid(ceiling / Y_STEPS, label);
    plot.xTicks(
        Plot.ticks((double) span, (double) span / X_STEPS).stream()
            .map(tick -> now - span + tick)
            .toList(),
        time -> now - time < 1 ? "now" : "−" + Amounts.time(Math.round(now - time)));
    drawCurve();
    drawStrategyChanges();
    return new Markup().add("<figure>?</figure>", plot.toSvg(title));
  }

  /** Draws the curve, with gaps where there was nothing to measure. */
  private void drawCurve() {
    List<History.Sample> stretch = new ArrayList<>();
    for (History.Sample sample : samples) {
      if (Double.isNaN(measure.applyAsDouble(sample))) {
        drawStretch(stretch);
        stretch.clear();
      } else if (sample.end() >= now - span) {
        stretch.add(sample);
      }
    }
    drawStretch(stretch);
  }

  private void drawStretch(List<History.Sample> stretch) {
    if (stretch.isEmpty()) {
      return;
    }
    History.Sample first = stretch.get(0);
    List<Plot.Point> points = new ArrayList<>();
    points.add(
        new Plot.Point(
            Math.max(now - span, first.end() - first.seconds()), measure.applyAsDouble(first)));
    stretch.forEach(
        sample -> points.add(new Plot.Point(sample.end(), measure.applyAsDouble(sample))));
    plot.area(points);
  }

  private void drawStrategyChanges() {
    double labelLimit = BOX.right() + 1;
    for (History.Sample sample : Lists.reverse(samples)) {
      double at = plot.x(sample.end() - sample.seconds());
      if (!sample.change().isEmpty() && at >= BOX.left()) {
        plot.event(sample.end() - sample.seconds(), sample.change());
        if (at < labelLimit) {
          plot.eventLabel(sample.end() - sample.seconds(), "to " + sample.change());
          labelLimit = at - Plot.CHARACTER_WIDTH * (sample.change().length() + 3);
        }
      }
    }
  }
}
