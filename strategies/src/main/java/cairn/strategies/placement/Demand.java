package cairn.strategies.placement;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import cairn.strategies.demand.NameRate;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How often each router's consumers request each object. Objects are numbered in the order of their
 * names, so ties are broken the same way wherever the demand came from. It is immutable.
 */
public final class Demand {
  /** One router's demand: its objects in ascending order, and their request rates. */
  @SuppressWarnings("ArrayRecordComponent") // Millions of numbers, never compared or changed.
  public record Row(int router, int[] objects, double[] rates) {
    public double rateOf(int object) {
      int entry = Arrays.binarySearch(objects, object);
      return entry < 0 ? 0 : rates[entry];
    }
  }

  private final List<Name> names;
  private final int[] sizes;
  private final List<Row> rows;

  /** The names must be sorted. The arrays are not copied, so the caller must not change them. */
  public Demand(List<Name> names, int[] sizes, List<Row> rows) {
    this.names = List.copyOf(names);
    this.sizes = sizes;
    this.rows = List.copyOf(rows);
  }

  /**
   * Joins the routers' lists. If a router lists a name twice, the rates are added; if a name has
   * several sizes, the largest counts. Routers that are given the same list object share one row's
   * arrays.
   */
  public static Demand of(Map<Integer, List<NameRate>> byRouter) {
    IdentityHashMap<List<NameRate>, Row> distinct = new IdentityHashMap<>();
    Map<Name, Integer> sizeOf = new HashMap<>();
    Set<List<NameRate>> lists = Sets.newIdentityHashSet();
    lists.addAll(byRouter.values());
    lists.forEach(list -> list.forEach(one -> sizeOf.merge(one.name(), one.size(), Math::max)));
    List<Name> names = sizeOf.keySet().stream().sorted().toList();
    Map<Name, Integer> numberOf = new HashMap<>();
    names.forEach(name -> numberOf.put(name, numberOf.size()));
    List<Row> rows = new ArrayList<>();
    new TreeMap<>(byRouter)
        .forEach(
            (router, list) -> {
              Row row = distinct.computeIfAbsent(list, absent -> rowOf(router, list, numberOf));
              if (row.objects.length > 0) {
                rows.add(new Row(router, row.objects, row.rates));
              }
            });
    int[] sizes = names.stream().mapToInt(name -> sizeOf.getOrDefault(name, 1)).toArray();
    return new Demand(names, sizes, rows);
  }

  private static Row rowOf(int router, List<NameRate> list, Map<Name, Integer> numberOf) {
    double[] rates = new double[numberOf.size()];
    list.forEach(one -> rates[requireNonNull(numberOf.get(one.name()))] += one.rate());
    int[] objects = IntStream.range(0, rates.length).filter(k -> rates[k] > 0).toArray();
    return new Row(router, objects, IntStream.of(objects).mapToDouble(k -> rates[k]).toArray());
  }

  public int objects() {
    return sizes.length;
  }

  public Name name(int object) {
    return names.get(object);
  }

  /** The number of the object with that name, or a negative number if there is none. */
  public int objectOf(Name name) {
    return Collections.binarySearch(names, name);
  }

  /** The object's size in packets. */
  public int size(int object) {
    return sizes[object];
  }

  public List<Row> rows() {
    return rows;
  }

  /**
   * The rows, grouped so that those which share their arrays, and so have identical demand, are
   * together.
   */
  Collection<List<Row>> identicalRows() {
    // An array equals only itself, so this groups by identity.
    return rows.stream()
        .collect(Collectors.groupingBy(Row::rates, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  /** Each object's rate summed over all routers. */
  public double[] totals() {
    double[] totals = new double[objects()];
    for (List<Row> alike : identicalRows()) {
      Row row = alike.get(0);
      for (int entry = 0; entry < row.objects.length; entry++) {
        totals[row.objects[entry]] += alike.size() * row.rates[entry];
      }
    }
    return totals;
  }

  /** The objects in descending order of requests per packet. */
  public int[] byDensity() {
    double[] totals = totals();
    return CooperativeAllocation.sortedBy(objects(), object -> -totals[object] / sizes[object]);
  }

  /**
   * The demand for only these objects, which are given in ascending order and renumbered from 0.
   */
  public Demand only(int[] kept) {
    int[] renumbered = new int[objects()];
    Arrays.fill(renumbered, -1);
    for (int i = 0; i < kept.length; i++) {
      renumbered[kept[i]] = i;
    }

    List<Row> keptRows = new ArrayList<>();
    for (List<Row> alike : identicalRows()) {
      Row row = alike.get(0);
      int[] entries =
          IntStream.range(0, row.objects.length)
              .filter(entry -> renumbered[row.objects[entry]] >= 0)
              .toArray();
      int[] objects = IntStream.of(entries).map(entry -> renumbered[row.objects[entry]]).toArray();
      double[] rates = IntStream.of(entries).mapToDouble(entry -> row.rates[entry]).toArray();
      alike.forEach(each -> keptRows.add(new Row(each.router, objects, rates)));
    }
    keptRows.sort(Comparator.comparingInt(Row::router));
    return new Demand(
        IntStream.of(kept).mapToObj(names::get).toList(),
        IntStream.of(kept).map(this::size).toArray(),
        keptRows);
  }

  int[] sizes() {
    return sizes;
  }
}
