package cairn.strategies.eviction;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.caching.EvictionContext;
import cairn.forwarder.caching.EvictionPolicy;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.packet.Name;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Drives a policy as a store does, with numbers for names. */
final class PolicyDriver implements EvictionContext {
  final EvictionPolicy policy;
  final Map<Integer, Integer> slotOf = new HashMap<>();
  private final Map<Integer, Integer> itemIn = new HashMap<>();
  private final Deque<Integer> freeSlots = new ArrayDeque<>();
  private final EvictionType type;
  private final RandomGenerator random = new SplittableRandom(1);
  private long bytes;
  private int newcomer;
  int capacity;
  long maxBytes = Long.MAX_VALUE;

  PolicyDriver(String name, int capacity) {
    this.capacity = capacity;
    type = new Catalogue(List.of(new EvictionPlugin())).eviction(name);
    policy = type.create(this);
  }

  /** Whether it was a hit; a miss is stored. */
  boolean request(int item) {
    if (slotOf.containsKey(item)) {
      policy.onAccess(slotOf.get(item));
      return true;
    }
    Name name = Name.ROOT.append(Integer.toString(item));
    newcomer = item;
    if (!policy.admits(name)) {
      return false;
    }
    while (slotOf.size() >= capacity || bytes + sizeOf(item) > maxBytes) {
      remove(victim(), true);
    }
    int slot = freeSlots.isEmpty() ? slotOf.size() : freeSlots.pop();
    slotOf.put(item, slot);
    itemIn.put(slot, item);
    bytes += sizeOf(item);
    policy.onInsert(slot, name);
    return false;
  }

  int victim() {
    int slot = policy.victim();
    assertThat(itemIn.containsKey(slot)).as("the victim is stored").isTrue();
    return itemIn.get(slot);
  }

  void remove(int item, boolean evicted) {
    Integer slot = slotOf.remove(item);
    if (slot != null) {
      policy.onRemove(slot, evicted);
      itemIn.remove(slot);
      freeSlots.push(slot);
      bytes -= sizeOf(item);
    }
  }

  private static int sizeOf(int item) {
    return 100 + Math.floorMod(item * 37, 900);
  }

  @Override
  public <T> T get(Parameter<T> parameter) {
    return type.settings().get(parameter);
  }

  @Override
  public int capacity() {
    return capacity;
  }

  @Override
  public long maxBytes() {
    return maxBytes;
  }

  @Override
  public long now() {
    return 0;
  }

  @Override
  public RandomGenerator random() {
    return random;
  }

  @Override
  public int size(int slot) {
    return sizeOf(slot == NEWCOMER ? newcomer : requireNonNull(itemIn.get(slot)));
  }

  @Override
  public double cost(int slot) {
    return 1;
  }

  @Override
  public void setCost(int slot, double cost) {
    throw new UnsupportedOperationException("no built-in policy changes a cost");
  }

  @Override
  public long staleAt(int slot) {
    return Long.MAX_VALUE;
  }

  @Override
  public boolean isUnsolicited(int slot) {
    return false;
  }
}
