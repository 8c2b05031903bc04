package cairn.tools.lab.report;

import com.google.common.html.HtmlEscapers;
import com.google.errorprone.annotations.CanIgnoreReturnValue;

/** Builds HTML and SVG from templates in which each {@code ?} is filled with escaped text. */
public final class Markup {
  private final StringBuilder out = new StringBuilder();

  /**
   * Appends the template. A {@code Double} is rounded to one decimal, and a {@code Markup} is
   * inserted unescaped.
   */
  @CanIgnoreReturnValue
  public Markup add(String template, Object... values) {
    int from = 0;
    for (Object value : values) {
      int hole = template.indexOf('?', from);
      out.append(template, from, hole);
      if (value instanceof Markup markup) {
        out.append(markup.out);
      } else if (value instanceof Double number) {
        out.append(Math.round(number * 10) / 10.0);
      } else {
        out.append(HtmlEscapers.htmlEscaper().escape(value.toString()));
      }
      from = hole + 1;
    }
    out.append(template, from, template.length());
    return this;
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
