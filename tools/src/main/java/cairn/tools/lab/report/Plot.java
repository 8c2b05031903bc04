package cairn.tools.lab.report;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Writes the SVG of a chart on the status page, which styles it. Its user gives only values. */
public final class Plot {
  public static final double CHARACTER_WIDTH = 6.5;

  /** The picture's size, and the edges of the area within it that values map onto. */
  public record Box(int width, int height, double left, double right, double top, double bottom) {}

  /** In the units of the axes. */
  public record Point(double x, double y) {}

  private final Box box;
  private final DoubleUnaryOperator across;
  private final double ceiling;
  private final Markup svg = new Markup();

  /**
   * The function {@code across} maps x onto the range from 0 to 1, and y goes from 0 to the
   * ceiling.
   */
  public Plot(Box box, DoubleUnaryOperator across, double ceiling) {
    this.box = box;
    this.across = across;
    this.ceiling = ceiling;
  }

  /**
   * Rounds up to one, two or five times a power of ten. Returns 1 for a step that is not positive.
   */
  public static double roundUp(double step) {
    double rough = step > 0 ? step : 1;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    return power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
  }

  /** The multiples of the step from 0 to the last value. */
  public static List<Double> ticks(double last, double step) {
    return IntStream.rangeClosed(0, (int) (last / step + 1e-9))
        .mapToObj(i -> Math.round(i * step * 1e6) / 1e6)
        .toList();
  }

  public double x(double value) {
    return box.left + (box.right - box.left) * across.applyAsDouble(value);
  }

  private double y(double value) {
    return box.bottom - (box.bottom - box.top) * value / ceiling;
  }

  /** A curve in the page's own colour, shaded down to the axis. */
  public void area(List<Point> points) {
    Markup line = coordinatesOf(points);
    svg.add(
        "<path class='area' d='M?V?H?Z'/><polyline class='curve' points='?'/>",
        line,
        box.bottom,
        x(points.get(0).x),
        line);
  }

  private Markup coordinatesOf(List<Point> points) {
    Markup coordinates = new Markup();
    points.forEach(point -> coordinates.add("?,? ", x(point.x), y(point.y)));
    return coordinates;
  }

  public void grid(double step, DoubleFunction<String> label) {
    for (double tick : ticks(ceiling, step)) {
      svg.add(
          "<path class='grid' d='M? ?H?'/><text x='?' y='?' text-anchor='end'>?</text>",
          box.left,
          y(tick),
          box.right,
          box.left - 6,
          y(tick) + 4,
          label.apply(tick));
    }
  }

  /** Labels the values, which must ascend. It leaves out those that have no room. */
  public void xTicks(List<Double> ticks, DoubleFunction<String> label) {
    double free = 0;
    for (double tick : ticks) {
      if (x(tick) >= free) {
        String text = label.apply(tick);
        centre(x(tick), box.bottom + 16, text);
        free = x(tick) + CHARACTER_WIDTH * (text.length() + 1.5);
      }
    }
  }

  private void centre(double x, double y, Object text) {
    svg.add("<text x='?' y='?' text-anchor='middle'>?</text>", x, y, text);
  }

  public void event(double at, String title) {
    svg.add("<path class='event' d='M? 12V?'><title>?</title></path>", x(at), box.bottom, title);
  }

  /** Text above the chart that ends at an event's line. */
  public void eventLabel(double at, String text) {
    svg.add("<text x='?' y='9' text-anchor='end'>?</text>", x(at), text);
  }

  public Markup toSvg(String description) {
    return new Markup()
        .add(
            "<svg viewBox='0 0 ? ?' role='img' aria-label='?'>?</svg>",
            box.width,
            box.height,
            description,
            svg);
  }
}
