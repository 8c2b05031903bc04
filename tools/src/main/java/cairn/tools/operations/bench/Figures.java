package cairn.tools.operations.bench;

import cairn.tools.console.TextTable;
import com.google.common.math.Quantiles;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** What one router achieved under one load. */
record Figures(
    String load,
    String router,
    long perCpuSecond,
    long perSecond,
    long megabitsPerSecond,
    double hitRatio,
    long p50Us,
    long p99Us,
    long lost) {
  /**
   * Returns the figures of one turn, in which the target used a processor for {@code busyShare} of
   * the time.
   */
  static Figures of(BenchLoad load, Target target, Exchanger.Result turn, double busyShare) {
    return new Figures(
        turn.load(),
        target.label(),
        busyShare == 0 ? 0 : Math.round(turn.perSecond() / busyShare),
        turn.perSecond(),
        turn.perSecond() * load.payload * Byte.SIZE / 1_000_000,
        turn.hitRatio(),
        turn.p50Us(),
        turn.p99Us(),
        turn.lost());
  }

  /** Returns the median of each figure, except that losses are added up. */
  static Figures medianOf(List<Figures> turns) {
    return new Figures(
        turns.get(0).load,
        turns.get(0).router,
        Math.round(median(turns, Figures::perCpuSecond)),
        Math.round(median(turns, Figures::perSecond)),
        Math.round(median(turns, Figures::megabitsPerSecond)),
        median(turns, Figures::hitRatio),
        Math.round(median(turns, Figures::p50Us)),
        Math.round(median(turns, Figures::p99Us)),
        turns.stream().mapToLong(Figures::lost).sum());
  }

  private static double median(List<Figures> turns, ToDoubleFunction<Figures> figure) {
    return Quantiles.median().compute(turns.stream().mapToDouble(figure).toArray());
  }

  static TextTable tableOf(List<Figures> all) {
    TextTable table =
        new TextTable(
            "load",
            "router",
            "exchanges/cpu-s",
            "x nfd",
            "x ndnd",
            "x relay",
            "exchanges/s",
            "Mbit/s",
            "hit ratio",
            "p50 us",
            "p99 us",
            "lost");
    for (Figures row : all) {
      table.add(
          row.load,
          row.router,
          row.perCpuSecond,
          row.ratioTo(Contender.NFD, all),
          row.ratioTo(Contender.NDND, all),
          row.ratioTo(Contender.RELAY, all),
          row.perSecond,
          row.megabitsPerSecond,
          String.format(Locale.ROOT, "%.2f", row.hitRatio),
          row.p50Us,
          row.p99Us,
          row.lost);
    }
    return table;
  }

  private String ratioTo(String other, List<Figures> all) {
    return all.stream()
        .filter(row -> row.load.equals(load) && row.router.equals(other) && row.perCpuSecond > 0)
        .map(row -> String.format(Locale.ROOT, "%.2f", (double) perCpuSecond / row.perCpuSecond))
        .findFirst()
        .orElse("-");
  }
}
