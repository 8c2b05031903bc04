package cairn.tools.lab.report;

import java.util.Arrays;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** A mean, and half the width of its 95% confidence interval, which is NaN for a single sample. */
record Estimate(double mean, double margin) {
  static Estimate of(double... samples) {
    SummaryStatistics statistics = new SummaryStatistics();
    Arrays.stream(samples).filter(Double::isFinite).forEach(statistics::addValue);
    long count = statistics.getN();
    if (count < 2) {
      return new Estimate(statistics.getMean(), Double.NaN);
    }
    double t = new TDistribution(null, count - 1.0).inverseCumulativeProbability(0.975);
    return new Estimate(
        statistics.getMean(), t * statistics.getStandardDeviation() / Math.sqrt((double) count));
  }

  /** The lower end of the interval, which is the mean itself for a single sample. */
  double low() {
    return Double.isNaN(margin) ? mean : mean - margin;
  }

  double high() {
    return Double.isNaN(margin) ? mean : mean + margin;
  }
}
