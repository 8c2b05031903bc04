/**
 * The results of runs, from raw counts to tables and figures.
 *
 * <p>A run counts into a {@code Tally}, from which its {@code RunResult} is computed. {@code
 * Results} is the stored file, and {@code Merger} joins such files. {@code StrategySummary}
 * averages over the seeds, and the table, the CSV file and the {@code HtmlReport} present the
 * outcome.
 */
@Internal
@NullMarked
package cairn.tools.lab.report;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
