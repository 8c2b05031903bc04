package cairn.tools.lab.report;

import cairn.forwarder.util.input.Words;
import java.util.List;
import java.util.stream.Stream;

/**
 * One chart as SVG, which the report embeds and {@code --out} also writes as a file. It uses no
 * style sheet, script or font of its own, so that every program draws it alike. At its natural size
 * it fills one column of a two-column paper.
 */
final class Figure {
  static final int WIDTH = 360;
  static final int FONT = 12;
  static final String INK = "#111";
  static final String GRID = "#ddd";

  private static final double POINTS_PER_UNIT = 2 / 3.0;
  private static final int MAX_LABEL = 24;
  private static final int LEGEND_ROW = 16;

  private final String title;
  private final Markup shapes = new Markup();
  private double height;

  Figure(String title) {
    this.title = Words.printable(title);
  }

  /** A generous estimate, since the font is the reader's. */
  static double widthOf(String text) {
    return 0.6
        * FONT
        * text.codePoints().map(c -> c >= 0x2e80 || Character.isUpperCase(c) ? 3 : 2).sum()
        / 2;
  }

  /** Cuts the middle out of a long label, as labels often differ only at their end. */
  static String shortened(String label) {
    int[] letters = label.codePoints().toArray();
    int half = MAX_LABEL / 2;
    return letters.length <= MAX_LABEL
        ? label
        : new String(letters, 0, half - 1)
            + "\u2026"
            + new String(letters, letters.length - half, half);
  }

  void setHeight(double value) {
    height = value;
  }

  /** Adds shapes, as {@link Markup#add} does. */
  void add(String template, Object... values) {
    shapes.add(
        template,
        Stream.of(values)
            .map(value -> value instanceof String text ? Words.printable(text) : value)
            .toArray());
  }

  /** Adds text whose {@code anchor}, which is start, middle or end, lies at x. */
  void text(double x, double baseline, String anchor, String text) {
    add("<text x='?' y='?' text-anchor='?'>?</text>", x, baseline, anchor, text);
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    add("<path d='M? ?L? ?' stroke='?' stroke-width='0.8'/>", x1, y1, x2, y2, colour);
  }

  /** Draws a confidence interval between two points, with a cap at each end. */
  void interval(double x1, double y1, double x2, double y2, String colour) {
    double dx = x1 == x2 ? 3 : 0;
    double dy = 3 - dx;
    line(x1, y1, x2, y2, colour);
    line(x1 - dx, y1 - dy, x1 + dx, y1 + dy, colour);
    line(x2 - dx, y2 - dy, x2 + dx, y2 + dy, colour);
  }

  void marker(double x, double y, Palette.Style style, String tooltip) {
    add(
        "<path transform='translate(? ?)' d='?' fill='?' stroke='?' stroke-width='1.2'><title>?</title></path>",
        x,
        y,
        style.marker(),
        style.isHollow() ? "#fff" : style.colour(),
        style.colour(),
        tooltip);
  }

  void curve(Markup points, Palette.Style style, String tooltip) {
    add(
        "<polyline points='?' fill='none' stroke='?' stroke-width='1.5' stroke-dasharray='?' stroke-linejoin='round'><title>?</title></polyline>",
        points,
        style.colour(),
        style.dashes(),
        tooltip);
  }

  /** Draws the key to these strategies at the top, and returns the y just below it. */
  double legend(List<String> labels, Palette palette, boolean hasLines) {
    double sample = hasLines ? 28 : 10;
    double x = 6;
    double y = 10;
    for (String label : labels) {
      double width = sample + 5 + widthOf(shortened(label));
      if (x > 6 && x + width > WIDTH) {
        x = 6;
        y += LEGEND_ROW;
      }
      if (hasLines) {
        curve(new Markup().add("?,? ?,?", x, y, x + sample, y), palette.styleOf(label), label);
      }
      marker(x + sample / 2, y, palette.styleOf(label), label);
      text(x + sample + 4, y + 4, "start", shortened(label));
      x += width + 4;
    }
    return y + 10;
  }

  Markup inPage() {
    return svg(new Markup());
  }

  /** The first line of the file of that name, by which a later run knows a figure of its own. */
  static String firstLineOf(String fileName) {
    return "<?xml version='1.0' encoding='UTF-8'?><!-- cairn lab wrote " + fileName + " -->";
  }

  String asFile(String fileName) {
    Markup size =
        new Markup()
            .add(
                " xmlns='http://www.w3.org/2000/svg' width='?pt' height='?pt'",
                WIDTH * POINTS_PER_UNIT,
                height * POINTS_PER_UNIT);
    return firstLineOf(fileName) + "\n" + svg(size) + "\n";
  }

  private Markup svg(Markup attributes) {
    return new Markup()
        .add(
            "<svg? viewBox='0 0 ? ?' role='img' font-family='Helvetica, Arial, sans-serif' font-size='?' fill='?'><title>?</title><rect width='?' height='?' fill='#fff'/>?</svg>",
            attributes,
            WIDTH,
            height,
            FONT,
            INK,
            title,
            WIDTH,
            height,
            shapes);
  }
}
