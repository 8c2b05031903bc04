package cairn.strategies.placement;

/**
 * What a placement achieves once every copy is in place. Each figure is a sum weighted by request
 * rate.
 */
public record Outcome(double requests, double hits, double cost) {
  public static Outcome of(Problem problem, Placement placement) {
    int[][] holders = placement.holders(problem.demand.objects());
    double requests = 0;
    double hits = 0;
    double cost = 0;
    for (Demand.Row row : problem.demand.rows()) {
      ReachableCaches[] reaches = problem.reachFrom(row.router());
      for (int entry = 0; entry < row.objects().length; entry++) {
        int object = row.objects()[entry];
        double rate = row.rates()[entry];
        ReachableCaches reach = reaches[problem.originOf(object)];
        double nearest = reach.nearest(holders[object]);
        requests += rate;
        hits += nearest <= reach.miss ? rate : 0;
        cost += rate * (nearest < reach.miss ? nearest : reach.miss);
      }
    }
    return new Outcome(requests, hits, cost);
  }

  public double hitRatio() {
    return requests == 0 ? 0 : hits / requests;
  }

  public double meanCost() {
    return requests == 0 ? 0 : cost / requests;
  }
}
