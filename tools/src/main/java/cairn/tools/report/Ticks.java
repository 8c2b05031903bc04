package cairn.tools.report;

/** The spacing of a chart's axis. */
public final class Ticks {
  private Ticks() {}

  /** To one, two or five times a power of ten; to 1 if it is not positive. */
  public static double roundUp(double step) {
    double rough = step > 0 ? step : 1;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    return power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
  }
}
