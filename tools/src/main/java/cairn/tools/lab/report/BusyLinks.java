package cairn.tools.lab.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;

/** A table of one run's most utilised links, with a bar for each. */
final class BusyLinks {
  private static final int MAX_LINKS = 6;

  private BusyLinks() {}

  static Markup draw(RunResult run, String colour) {
    Markup rows = new Markup();
    run.linkLoad().stream()
        .filter(link -> link.utilisation() != null)
        .sorted(Comparator.comparingDouble(link -> -utilisationOf(link)))
        .limit(MAX_LINKS)
        .forEach(
            link ->
                rows.add(
                    "<tr><th scope='row'>?</th><td>?</td><td class='gauge'><div><div style='width:?%;background:?'></div></div></td><td>?</td></tr>",
                    String.join(" \u2013 ", link.between()),
                    Metric.PEAK_UTILISATION.format(Estimate.of(utilisationOf(link))),
                    100 * utilisationOf(link),
                    colour,
                    requireNonNullElse(link.queueDrops(), 0L)));
    return new Markup()
        .add(
            "<figure class='scroll'><figcaption>?</figcaption><table><thead><tr><th>Link</th><th>Busy</th><th></th><th>Drops</th></tr></thead><tbody>?</tbody></table></figure>",
            run.label(),
            rows);
  }

  private static double utilisationOf(RunResult.LinkLoad link) {
    return requireNonNull(link.utilisation());
  }
}
