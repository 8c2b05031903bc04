package cairn.tools.lab.scenario;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.CsvFile;
import cairn.tools.lab.text.Decimals;
import cairn.tools.lab.text.Header;
import cairn.tools.lab.text.Lines;
import cairn.tools.lab.text.PublishedFile;
import cairn.tools.lab.text.Separator;
import cairn.tools.lab.topology.TopologyReader;
import com.google.common.collect.ImmutableList;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Requests drawn independently from the rows of a demand file, each in proportion to its rate. */
final class MatrixSource implements RequestSource {
  private static final int MAX_SIZE = 1_000_000;
  private static final int MAX_ROWS = 5_000_000;
  private static final ImmutableList<String> COLUMNS =
      ImmutableList.of("router", "name", "rate", "size");

  private record Pair(int router, Name name) {}

  private final List<WorkloadDemand> demand;
  private final double[] cumulative;
  private final Set<Name> sized;
  private final int payload;

  private MatrixSource(List<WorkloadDemand> demand, Set<Name> sized, int payload) {
    this.sized = sized;
    this.payload = payload;
    this.demand = demand;
    cumulative = demand.stream().mapToDouble(WorkloadDemand::rate).toArray();
    for (int i = 1; i < cumulative.length; i++) {
      cumulative[i] += cumulative[i - 1];
    }
  }

  /** Rows for the same router and name add up. */
  static MatrixSource read(Path file, RequestCheck check, Consumer<String> notes) {
    Map<Pair, Double> rates = new LinkedHashMap<>();
    Map<Name, Integer> sizes = new HashMap<>();
    PublishedFile text = new PublishedFile(file);
    try (Lines lines = new Lines(text)) {
      try {
        readRows(header(lines), check, rates, sizes, notes);
      } catch (IllegalArgumentException e) {
        throw lines.error(String.valueOf(e.getMessage()));
      }
    }
    text.noteEncoding(notes);
    rates.values().removeIf(rate -> rate == 0);
    if (rates.isEmpty()) {
      throw new InputException(file, "no row has a rate above 0; add one");
    }
    double total = rates.values().stream().mapToDouble(Double::doubleValue).sum();
    return new MatrixSource(
        rates.entrySet().stream()
            .map(
                row ->
                    new WorkloadDemand(
                        row.getKey().router,
                        row.getKey().name,
                        row.getValue() / total,
                        sizes.getOrDefault(row.getKey().name, 1)))
            .toList(),
        sizes.keySet(),
        check.payload());
  }

  private static CsvFile header(Lines lines) {
    return CsvFile.headed(lines, List.of(Separator.values()), COLUMNS::contains)
        .orElseThrow(
            () ->
                lines.error(
                    (lines.next() == null ? "the file is empty" : "this is not a header")
                        + "; the first row must name the columns router,name,rate"));
  }

  private static void readRows(
      CsvFile csv,
      RequestCheck check,
      Map<Pair, Double> rates,
      Map<Name, Integer> sizes,
      Consumer<String> notes) {
    int routerAt = csv.require("router", "add it");
    int nameAt = csv.require("name", "add it");
    int rateAt = csv.require("rate", "add it");
    int sizeAt = csv.column("size");
    csv.header().stream()
        .filter(header -> !COLUMNS.contains(Header.key(header)))
        .forEach(header -> notes.accept("ignored: " + Words.unknown("column", header, COLUMNS)));
    Decimals decimals = new Decimals(csv.hasDecimalCommas());
    long hashed = 0;
    while (csv.next()) {
      int router = csv.get(routerAt, text -> TopologyReader.routerOf(check.network(), text));
      RequestCheck.Target target = csv.get(nameAt, check::targetOfName);
      check.check(router, target.origin());
      hashed += target.isHashed() ? 1 : 0;
      Name name = target.name();
      rates.merge(
          new Pair(router, name),
          csv.get(rateAt, text -> decimals.read(text, 0, 1e18)),
          Double::sum);
      if (!csv.cell(sizeAt).isEmpty()) {
        int size = csv.get(sizeAt, text -> (int) Values.integer(text, 1, MAX_SIZE));
        int earlier = sizes.computeIfAbsent(name, key -> size);
        checkArgument(
            earlier == size,
            "%s has size %s on an earlier line; give an object one size",
            name,
            earlier);
      }
      checkArgument(
          rates.size() <= MAX_ROWS,
          "a demand file has at most %s rows; use a trace instead",
          MAX_ROWS);
    }
    decimals.note(notes);
    if (hashed > 0) {
      notes.accept(
          Words.count(hashed, "name")
              + " outside every origin's prefix put under an origin by hash");
    }
  }

  @Override
  public boolean lacksSizes() {
    return demand.stream().anyMatch(row -> !sized.contains(row.name()));
  }

  @Override
  public Cursor open(SplittableRandom random) {
    return () -> {
      int found = Arrays.binarySearch(cumulative, random.nextDouble());
      WorkloadDemand row = demand.get(Math.min(found < 0 ? -found - 1 : found, demand.size() - 1));
      long bytes = sized.contains(row.name()) ? (long) row.size() * payload : UNSIZED;
      return new Fetch(UNTIMED, row.router(), row.name(), row.size(), bytes);
    };
  }

  @Override
  public Optional<List<WorkloadDemand>> stationaryDemand() {
    return Optional.of(demand);
  }
}
