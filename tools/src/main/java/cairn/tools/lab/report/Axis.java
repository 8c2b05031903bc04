package cairn.tools.lab.report;

import cairn.forwarder.util.input.Values;
import com.google.common.collect.ImmutableList;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * The range of one axis of a chart, and its ticks.
 *
 * @param ticks their labels, by ascending value
 * @param isOrdered false if the values are mere categories, which no line should join
 */
record Axis(
    String title,
    double least,
    double most,
    boolean isLogarithmic,
    boolean isOrdered,
    SortedMap<Double, String> ticks) {
  /** Values that span this factor or more get a logarithmic axis. */
  private static final double WIDE_RANGE = 10;

  /** The ways to read swept values as numbers. One of them must fit all values. */
  private static final ImmutableList<ToDoubleFunction<String>> UNITS =
      ImmutableList.of(
          text -> Values.number(text, -Double.MAX_VALUE, Double.MAX_VALUE),
          text ->
              Values.number(
                  text.matches("0|.*%") ? text.replace("%", "") : "", 0, Double.MAX_VALUE),
          text -> (double) Values.duration(text).toNanos(),
          text -> (double) Values.byteSize(text.matches("0|.*[bB]") ? text : "", 0, Long.MAX_VALUE),
          text -> (double) Values.bitRate(text));

  /** Covers the range with about five round steps. */
  static Axis linear(String title, double from, double to) {
    double step = Plot.roundUp((to - from) / 6);
    long first = (long) Math.floor(from / step + 1e-9);
    long last = Math.max(first + 1, (long) Math.ceil(to / step - 1e-9));
    SortedMap<Double, String> ticks = new TreeMap<>();
    for (long i = first; i <= last; i++) {
      ticks.put(i * step, rounded(i * step));
    }
    return new Axis(title, first * step, last * step, false, true, ticks);
  }

  /** Covers a positive range with whole powers of ten. */
  static Axis decades(String title, double from, double to) {
    int first = (int) Math.floor(Math.log10(from));
    int last = Math.max(first + 1, (int) Math.ceil(Math.log10(to)));
    SortedMap<Double, String> ticks = new TreeMap<>();
    for (int power = first; power <= last; power++) {
      ticks.put(Math.pow(10, power), rounded(Math.pow(10, power)));
    }
    return new Axis(title + ", log scale", ticks.firstKey(), ticks.lastKey(), true, true, ticks);
  }

  /**
   * Has a tick for each swept value: at its size if all are quantities of one kind, else in turn.
   */
  static Axis swept(String title, List<String> values) {
    for (ToDoubleFunction<String> unit : UNITS) {
      SortedMap<Double, String> ticks = ticksIn(unit, values);
      if (ticks.size() == values.size()) {
        double least = ticks.firstKey();
        double most = ticks.lastKey();
        boolean isWide = least > 0 && most / least >= WIDE_RANGE && ticks.size() > 2;
        return new Axis(title + (isWide ? ", log scale" : ""), least, most, isWide, true, ticks);
      }
    }
    SortedMap<Double, String> ticks = new TreeMap<>();
    values.forEach(value -> ticks.put((double) ticks.size(), value));
    return new Axis(title, -0.4, values.size() - 0.6, false, false, ticks);
  }

  private static SortedMap<Double, String> ticksIn(
      ToDoubleFunction<String> unit, List<String> values) {
    SortedMap<Double, String> ticks = new TreeMap<>();
    try {
      values.forEach(value -> ticks.put(unit.applyAsDouble(value), value));
    } catch (IllegalArgumentException anotherUnit) {
      ticks.clear();
    }
    return ticks;
  }

  private static String rounded(double value) {
    return new BigDecimal(value).round(new MathContext(10)).stripTrailingZeros().toPlainString();
  }

  /** The value of the tick that has this label. */
  double valueOf(String label) {
    return ticks.entrySet().stream()
        .filter(tick -> tick.getValue().equals(label))
        .findFirst()
        .orElseThrow()
        .getKey();
  }

  /** Where a value lies if the axis is drawn between these two coordinates. */
  double place(double value, double from, double to) {
    if (most <= least) {
      return (from + to) / 2;
    }
    double share =
        isLogarithmic
            ? Math.log(value / least) / Math.log(most / least)
            : (value - least) / (most - least);
    return from + (to - from) * share;
  }

  /** Draws it below a chart. It leaves out labels that have no room. */
  void drawAcross(Figure figure, double from, double to, double y) {
    double free = Double.NEGATIVE_INFINITY;
    for (Map.Entry<Double, String> tick : ticks.entrySet()) {
      double x = place(tick.getKey(), from, to);
      String label = Figure.shortened(tick.getValue());
      double half = Figure.widthOf(label) / 2;
      double centre = Math.min(x, Figure.WIDTH - half);
      figure.line(x, y, x, y + 4, Figure.INK);
      if (centre - half >= free) {
        figure.text(centre, y + 16, "middle", label);
        free = centre + half + 3;
      }
    }
    figure.text(
        Math.min((from + to) / 2, Figure.WIDTH - Figure.widthOf(title) / 2),
        y + 33,
        "middle",
        title);
    figure.setHeight(y + 40);
  }
}
