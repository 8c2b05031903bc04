package cairn.tools.lab.report;

import com.google.common.collect.ImmutableList;
import java.util.List;

/** A colour and a line style for each strategy, the same in every chart. */
record Palette(List<String> labels) {
  private static final ImmutableList<String> COLOURS =
      ImmutableList.of(
          "#2563c9", "#e07b1a", "#14936f", "#cc3d5a", "#7c55c7", "#1ba3c6", "#8a6239", "#c857a8",
          "#8a9a1b", "#5b6675");
  private static final ImmutableList<String> DASHES = ImmutableList.of("none", "7 3", "2 3");

  String colour(String label) {
    return COLOURS.get(labels.indexOf(label) % COLOURS.size());
  }

  /** Neighbours in the scenario differ, since their curves often coincide. */
  String dashes(String label) {
    return DASHES.get(labels.indexOf(label) % DASHES.size());
  }

  Markup legend() {
    Markup legend = new Markup().add("<ul class='legend'>");
    labels.forEach(
        label ->
            legend.add(
                "<li><svg width='26' height='8' aria-hidden='true'><path d='M0 4H26' stroke='?' stroke-width='2.5' stroke-dasharray='?'/></svg>?</li>",
                colour(label),
                dashes(label),
                label));
    return legend.add("</ul>");
  }
}
