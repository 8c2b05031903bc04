package cairn.strategies.coordination;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.NameRate;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import com.google.common.math.IntMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Counts one round's requests by key, and encodes and decodes the report that carries them. When
 * the table is full, it halves its counts and goes on counting a random sample. It uses primitive
 * arrays, so that the garbage collector has nothing to copy.
 */
final class RequestCounts {
  private static final int MAX_KEYS = 1 << 14;
  private static final int MAX_KEYS_IN_DOMAIN = 1 << 19;
  private static final int MAX_WEIGHT = 1 << 20;
  private static final int PREFIX_BITS = 21;
  private static final long KEYS = 1L << SegmentRanges.KEY_BITS;
  private static final int FIRST_CELLS = 64;

  private final Domain domain;
  private final SegmentRanges ranges;
  private final RandomGenerator random;
  private final int limit;

  // A hash table with open addressing, in which a cell with no requests is empty. An id has a hash
  // of the origin's prefix in its high bits and the key in its low bits.
  private long[] ids = new long[FIRST_CELLS];
  private int[] requests = new int[FIRST_CELLS];
  private int[] sizes = new int[FIRST_CELLS];
  private int filled;

  /** How many requests each counted one stands for. It is a power of two. */
  private int weight = 1;

  RequestCounts(Domain domain, SegmentRanges ranges, RandomGenerator random) {
    this.domain = domain;
    this.ranges = ranges;
    this.random = random;
    limit = Math.min(MAX_KEYS, MAX_KEYS_IN_DOMAIN / domain.network().size());
  }

  /** Counts a request, unless no origin serves its name. */
  void add(Name name) {
    if (weight > 1 && (random.nextInt() & (weight - 1)) != 0) {
      return;
    }
    long key = ranges.keyOf(name);
    int cell = cellOf(key);
    if (requests[cell] > 0) {
      requests[cell] = IntMath.saturatedAdd(requests[cell], 1);
      return;
    }
    Network.Origin origin = domain.originOf(name, domain.self());
    if (origin != null) {
      put(numberOf(origin.prefix()) * KEYS + key, 1, 1);
    }
    while (filled >= limit) {
      rebuild(ids.length, count -> count / 2 + (count & random.nextInt(2)));
      weight = Math.min(MAX_WEIGHT, 2 * weight);
    }
    if (2 * filled > ids.length) {
      rebuild(2 * ids.length, count -> count);
    }
  }

  /**
   * Learns an object's size from one of its Data. An Interest would not do, as it may ask for a
   * segment that does not exist.
   */
  void addData(Name packet) {
    int size = ranges.sizeThrough(packet);
    if (size > 1) {
      int cell = cellOf(ranges.keyOf(packet));
      sizes[cell] = Math.max(sizes[cell], size);
    }
  }

  /** Encodes the report, and starts counting afresh. */
  byte[] takeReport(int room, long dataBytes, byte[] note) {
    MessageWriter out =
        new MessageWriter().number(room).number(dataBytes).bytes(note).number(weight);
    long[] sorted = new long[filled];
    for (int cell = 0, next = 0; cell < ids.length; cell++) {
      if (requests[cell] > 0) {
        sorted[next++] = ids[cell];
      }
    }
    Arrays.sort(sorted);
    for (long id : sorted) {
      int cell = cellOf(id % KEYS);
      if (out.key(id, requests[cell] > 1 || sizes[cell] > 1)) {
        out.number(requests[cell]).number(sizes[cell]);
      }
    }
    if (4 * filled < ids.length && ids.length > FIRST_CELLS) {
      rebuild(ids.length / 2, count -> 0);
    }
    Arrays.fill(requests, 0);
    filled = 0;
    weight = 1;
    return out.toBytes();
  }

  /** Decodes reports. It leaves out malformed ones, and requests whose origin cannot be reached. */
  static List<Report> readAll(Stream<TreeWave.Part> parts, Network network, ShortestPaths paths) {
    Map<Integer, Name> prefixes = new HashMap<>();
    network.prefixes().forEach(prefix -> prefixes.putIfAbsent(numberOf(prefix), prefix));
    return parts
        .map(part -> MessageReader.unlessMalformed(() -> read(part, prefixes, network, paths)))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Report read(
      TreeWave.Part part, Map<Integer, Name> prefixes, Network network, ShortestPaths paths) {
    MessageReader in = new MessageReader(part.bytes());
    int room = in.number(0, Network.MAX_CAPACITY);
    Report report = new Report(part.router(), room, in.number(), new ArrayList<>(), in.bytes());
    long weight = in.number(1, MAX_WEIGHT);
    Map<Name, Optional<Network.Origin>> origins = new HashMap<>();
    Function<Name, Optional<Network.Origin>> originOf =
        prefix ->
            Optional.ofNullable(
                NearestCopy.originAmong(network, network.originsOf(prefix), part.router(), paths));
    for (int left = MAX_KEYS; left > 0 && in.hasMore(); left--) {
      long id = in.key(KEYS << PREFIX_BITS);
      long count = in.hasDetails() ? weight * in.number(1, Integer.MAX_VALUE) : weight;
      int size = in.hasDetails() ? in.number(1, NameRate.MAX_SIZE) : 1;
      Name prefix = prefixes.get((int) (id / KEYS));
      Optional<Network.Origin> origin =
          prefix == null ? Optional.empty() : origins.computeIfAbsent(prefix, originOf);
      if (origin.isPresent()) {
        report.requests().add(new Report.Requests(id % KEYS, origin.get(), size, count));
      }
    }
    in.end();
    return report;
  }

  private static int numberOf(Name prefix) {
    return (int) (prefix.fingerprint(1) >>> (Long.SIZE - PREFIX_BITS));
  }

  /** The cells are nearly in the order of their keys, so sorting them for a report is quick. */
  private int cellOf(long key) {
    int cell = (int) (key * ids.length / KEYS);
    while (requests[cell] > 0 && ids[cell] % KEYS != key) {
      cell = (cell + 1) & (ids.length - 1);
    }
    return cell;
  }

  private void put(long id, int count, int size) {
    int cell = cellOf(id % KEYS);
    ids[cell] = id;
    requests[cell] = count;
    sizes[cell] = size;
    filled++;
  }

  private void rebuild(int cells, IntUnaryOperator recount) {
    long[] oldIds = ids;
    int[] oldRequests = requests;
    int[] oldSizes = sizes;
    ids = new long[cells];
    requests = new int[cells];
    sizes = new int[cells];
    filled = 0;
    for (int cell = 0; cell < oldIds.length; cell++) {
      int count = oldRequests[cell] == 0 ? 0 : recount.applyAsInt(oldRequests[cell]);
      if (count > 0) {
        put(oldIds[cell], count, oldSizes[cell]);
      }
    }
  }
}
