package cairn.tools.lab.report;

import com.google.common.collect.ImmutableList;
import java.util.List;

/**
 * The look of each strategy, which is the same in every chart. Strategies differ in their marker
 * and dashes as well as their colour, so that a chart can be read in grey.
 */
record Palette(List<String> labels) {
  /** The marker is an SVG path around the origin. */
  record Style(String colour, String dashes, String marker, boolean isHollow) {}

  private static final ImmutableList<String> COLOURS =
      ImmutableList.of(
          "#1648a0", "#d96c06", "#0b7a5a", "#c22f4e", "#5b3a9e", "#1790b5", "#6b4a26", "#bf4c9e",
          "#7b8a10", "#333b45");
  private static final ImmutableList<String> DASHES =
      ImmutableList.of("none", "7 3", "1.5 2.5", "7 2.5 1.5 2.5", "3.5 3");
  private static final ImmutableList<String> MARKERS =
      ImmutableList.of(
          "M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0Z",
          "M-3-3H3V3H-3Z",
          "M0-3.8L3.6 2.6H-3.6Z",
          "M0-4L4 0L0 4L-4 0Z",
          "M-3.2-3.2L3.2 3.2M-3.2 3.2L3.2-3.2",
          "M0 3.8L3.6-2.6H-3.6Z",
          "M-4 0H4M0-4V4");

  Style styleOf(String label) {
    int index = labels.indexOf(label);
    return new Style(
        COLOURS.get(index % COLOURS.size()),
        DASHES.get(index % DASHES.size()),
        MARKERS.get(index % MARKERS.size()),
        index % 2 == 1);
  }
}
