package cairn.tools.lab.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** One metric with a row for each strategy, link, router or prefix, as bars or as markers. */
final class RowChart {
  private static final double ROW = 19;

  private record Mark(String row, String strategy, Estimate value) {}

  private final Metric metric;
  private final Palette palette;
  private final List<Mark> marks = new ArrayList<>();

  RowChart(Metric metric, Palette palette) {
    this.metric = metric;
    this.palette = palette;
  }

  void add(String row, String strategy, Estimate value) {
    marks.add(new Mark(row, strategy, value));
  }

  /** Draws each row's one value as a bar, with the number beside it. */
  Figure asBars(String title) {
    return draw(new Figure(title), 4, true);
  }

  /** Draws a marker for each strategy in each row. */
  Figure asMarkers(String title) {
    Figure figure = new Figure(title);
    List<String> labels =
        palette.labels().stream()
            .filter(label -> marks.stream().anyMatch(mark -> mark.strategy.equals(label)))
            .toList();
    return draw(figure, figure.legend(labels, palette, false) + 2, false);
  }

  private Figure draw(Figure figure, double top, boolean hasBars) {
    List<String> rows = marks.stream().map(Mark::row).distinct().toList();
    DoubleSummaryStatistics range =
        marks.stream()
            .flatMapToDouble(
                mark ->
                    DoubleStream.of(hasBars ? 0 : Double.NaN, mark.value.low(), mark.value.high()))
            .filter(Double::isFinite)
            .map(value -> metric.possible(metric.scaled(value)))
            .summaryStatistics();
    Axis axis =
        range.getCount() == 0
            ? Axis.linear(metric.axisTitle(), 0, 1)
            : Axis.linear(metric.axisTitle(), range.getMin(), range.getMax());
    double left =
        12 + rows.stream().map(Figure::shortened).mapToDouble(Figure::widthOf).max().orElse(0);
    double right = Figure.WIDTH - (hasBars ? 56 : 14);
    double bottom = top + ROW * rows.size();
    DoubleUnaryOperator xOf =
        value -> axis.place(metric.possible(metric.scaled(value)), left, right);
    for (double tick : axis.ticks().keySet()) {
      double x = axis.place(tick, left, right);
      figure.line(x, top, x, bottom, tick == 0 ? Figure.INK : Figure.GRID);
    }
    figure.line(left, bottom, right, bottom, Figure.INK);
    axis.drawAcross(figure, left, right, bottom);
    for (int i = 0; i < rows.size(); i++) {
      double y = top + ROW * (i + 0.5);
      figure.text(left - 7, y + 4, "end", Figure.shortened(rows.get(i)));
      if (!hasBars) {
        figure.line(left, y - ROW / 2, right, y - ROW / 2, Figure.GRID);
      }
    }
    for (Mark mark : marks) {
      // Each strategy has its own height within the row, so that intervals do not overlap.
      double phase =
          hasBars ? 0.5 : (palette.labels().indexOf(mark.strategy) + 0.5) / palette.labels().size();
      double y = top + ROW * (rows.indexOf(mark.row) + 0.15 + 0.7 * phase);
      Palette.Style style = palette.styleOf(mark.strategy);
      String tooltip = mark.strategy + ": " + metric.format(mark.value);
      double x = xOf.applyAsDouble(mark.value.mean());
      if (hasBars) {
        figure.text(Figure.WIDTH - 3, y + 4, "end", metric.format(Estimate.of(mark.value.mean())));
      }
      if (hasBars && !Double.isNaN(x)) {
        double zero = xOf.applyAsDouble(0);
        figure.add(
            "<rect x='?' y='?' width='?' height='12' fill='?' fill-opacity='0.45' stroke='?' stroke-width='0.8'><title>?</title></rect>",
            Math.min(x, zero),
            y - 6,
            Math.abs(x - zero),
            style.colour(),
            style.colour(),
            tooltip);
      } else if (!Double.isNaN(x)) {
        figure.marker(x, y, style, tooltip);
      }
      if (mark.value.margin() > 0) {
        figure.interval(
            xOf.applyAsDouble(mark.value.low()),
            y,
            xOf.applyAsDouble(mark.value.high()),
            y,
            hasBars ? Figure.INK : style.colour());
      }
    }
    return figure;
  }
}
