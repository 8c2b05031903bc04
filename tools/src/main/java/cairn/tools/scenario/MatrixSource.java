package cairn.tools.scenario;

import cairn.forwarder.input.InputException;
import cairn.forwarder.input.Values;
import cairn.forwarder.packet.Name;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/** Fetches drawn independently from a demand file. */
final class MatrixSource implements Source {
  private static final int MAX_SIZE = 1_000_000;
  private static final int MAX_ROWS = 5_000_000;

  private record Pair(int router, Name name) {}

  private final List<Demand> demand;
  private final double[] cumulative;

  private MatrixSource(List<Demand> demand) {
    this.demand = demand;
    cumulative = demand.stream().mapToDouble(Demand::rate).toArray();
    for (int i = 1; i < cumulative.length; i++) {
      cumulative[i] += cumulative[i - 1];
    }
  }

  /** Rows for the same router and name add up. */
  static MatrixSource read(Path file, RequestCheck check) {
    Map<Pair, Double> rates = new LinkedHashMap<>();
    Map<Name, Integer> sizes = new HashMap<>();
    try (CsvFile csv = new CsvFile(file, List.of("router", "name", "rate"), List.of("size"))) {
      while (csv.next()) {
        int router = check.routerIn(csv);
        Name name = check.nameIn(csv, router, check::target);
        rates.merge(new Pair(router, name), csv.number("rate", 0, 1e18), Double::sum);
        if (csv.isFilled("size")) {
          int size = csv.get("size", text -> (int) Values.integer(text, 1, MAX_SIZE));
          if (sizes.computeIfAbsent(name, key -> size) != size) {
            throw csv.error(
                name
                    + " has size "
                    + sizes.get(name)
                    + " on an earlier line; give an object one size");
          }
        }
        if (rates.size() > MAX_ROWS) {
          throw csv.error("a demand file has at most " + MAX_ROWS + " rows; use a trace instead");
        }
      }
    }
    rates.values().removeIf(rate -> rate == 0);
    if (rates.isEmpty()) {
      throw new InputException(file.toString(), 0, "no row has a rate above 0; add one");
    }
    double total = rates.values().stream().mapToDouble(Double::doubleValue).sum();
    return new MatrixSource(
        rates.entrySet().stream()
            .map(
                row ->
                    new Demand(
                        row.getKey().router,
                        row.getKey().name,
                        row.getValue() / total,
                        sizes.getOrDefault(row.getKey().name, 1)))
            .toList());
  }

  @Override
  public Cursor open(SplittableRandom random) {
    return () -> {
      int found = Arrays.binarySearch(cumulative, random.nextDouble());
      Demand row = demand.get(Math.min(found < 0 ? -found - 1 : found, demand.size() - 1));
      return new Fetch(UNTIMED, row.router(), row.name(), row.size());
    };
  }

  @Override
  public Optional<List<Demand>> stationaryDemand() {
    return Optional.of(demand);
  }
}
