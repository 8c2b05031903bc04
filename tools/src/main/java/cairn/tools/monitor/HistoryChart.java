package cairn.tools.monitor;

import cairn.tools.report.Markup;
import cairn.tools.report.Ticks;
import com.google.common.collect.Lists;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** One measure of the history as SVG, with now at the right and a line at each swap. */
final class HistoryChart {
  private static final double LEFT = 46;
  private static final double RIGHT = 520;
  private static final double TOP = 16;
  private static final double BOTTOM = 160;
  private static final int Y_STEPS = 4;
  private static final int X_STEPS = 5;
  private static final double CHARACTER_WIDTH = 6.5;

  private final List<History.Sample> samples;
  private final ToDoubleFunction<History.Sample> measure;
  private final double ceiling;
  private final double now;
  private final long span;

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
  }

  static Markup hitRatio(List<History.Sample> samples) {
    return new HistoryChart(samples, sample -> 100 * sample.hitRatio(), 100)
        .draw("Hit ratio over time", value -> Math.round(value) + "%");
  }

  static Markup rate(List<History.Sample> samples) {
    double most = samples.stream().mapToDouble(History.Sample::rate).max().orElse(0);
    double step = Math.max(1, Ticks.roundUp(most / Y_STEPS));
    NumberFormat compact =
        NumberFormat.getCompactNumberInstance(Locale.US, NumberFormat.Style.SHORT);
    compact.setMaximumFractionDigits(1);
    return new HistoryChart(samples, History.Sample::rate, step * Y_STEPS)
        .draw("Lookups a second over time", compact::format);
  }

  private Markup draw(String title, DoubleFunction<String> label) {
    Markup svg =
        new Markup().add("<figure><svg viewBox='0 0 534 182' role='img' aria-label='?'>", title);
    for (int step = 0; step <= Y_STEPS; step++) {
      double value = ceiling * step / Y_STEPS;
      svg.add(
          "<path class='grid' d='M? ?H?'/><text x='?' y='?' text-anchor='end'>?</text>",
          LEFT,
          y(value),
          RIGHT,
          LEFT - 6,
          y(value) + 4,
          label.apply(value));
    }
    for (int step = 0; step <= X_STEPS; step++) {
      long ago = span * step / X_STEPS;
      svg.add(
          "<text x='?' y='?' text-anchor='middle'>?</text>",
          x(now - ago),
          BOTTOM + 17,
          ago == 0 ? "now" : "−" + Amounts.time(ago));
    }
    drawCurve(svg);
    drawSwaps(svg);
    return svg.add("</svg></figure>");
  }

  /** It breaks where there was nothing to measure. */
  private void drawCurve(Markup svg) {
    List<History.Sample> stretch = new ArrayList<>();
    for (History.Sample sample : samples) {
      if (Double.isNaN(measure.applyAsDouble(sample))) {
        drawStretch(svg, stretch);
        stretch.clear();
      } else if (sample.end() >= now - span) {
        stretch.add(sample);
      }
    }
    drawStretch(svg, stretch);
  }

  private void drawStretch(Markup svg, List<History.Sample> stretch) {
    if (stretch.isEmpty()) {
      return;
    }
    History.Sample first = stretch.get(0);
    double start = Math.max(LEFT, x(first.end() - first.seconds()));
    Markup line = new Markup().add("M? ?", start, y(measure.applyAsDouble(first)));
    stretch.forEach(sample -> line.add("L? ?", x(sample.end()), y(measure.applyAsDouble(sample))));
    svg.add(
        "<path class='area' d='?V?H?Z'/><path class='curve' d='?'/>", line, BOTTOM, start, line);
  }

  private void drawSwaps(Markup svg) {
    double free = RIGHT + 1;
    for (History.Sample sample : Lists.reverse(samples)) {
      double at = x(sample.end() - sample.seconds());
      if (!sample.change().isEmpty() && at >= LEFT) {
        svg.add(
            "<path class='event' d='M? ?V?'><title>?</title></path>",
            at,
            TOP - 4,
            BOTTOM,
            sample.change());
        if (at < free) {
          svg.add("<text x='?' y='9' text-anchor='end'>to ?</text>", at, sample.change());
          free = at - CHARACTER_WIDTH * (sample.change().length() + 3);
        }
      }
    }
  }

  private double x(double time) {
    return RIGHT - (RIGHT - LEFT) * (now - time) / span;
  }

  private double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * value / ceiling;
  }
}
