package cairn.forwarder.core.plugin.hosting;

import cairn.forwarder.caching.PluginSettings;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.util.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The running strategies of one kind, caching or forwarding, by prefix. A change takes effect as a
 * whole or not at all, and leaves unchanged strategies running with all that they have learnt.
 */
public final class InstanceTable<T extends InstanceTable.Instance> {
  /** A strategy that runs for one prefix. */
  public interface Instance {
    Name prefix();

    PluginSettings settings();

    void close();
  }

  private PrefixMap<T> byPrefix = new PrefixMap<>();
  private List<T> all = List.of();

  public @Nullable T longestMatch(Name name) {
    return byPrefix.longestMatch(name);
  }

  /** The instances as they are now. A later change makes a new map and leaves this one alone. */
  PrefixMap<T> byPrefix() {
    return byPrefix;
  }

  /** Every instance, sorted by prefix. */
  public List<T> all() {
    return all;
  }

  /**
   * Makes the table hold exactly these prefixes. An instance whose settings are the same keeps
   * running, unless {@code restartAll} is set. If a new one cannot start, this throws {@link
   * InputException} and the table is as it was.
   */
  public <S> void replace(
      Map<Name, S> specs,
      Function<S, PluginSettings> settingsOf,
      BiFunction<Name, S, T> start,
      boolean restartAll) {

    PrefixMap<T> next = new PrefixMap<>();
    List<T> started = new ArrayList<>();
    try {
      new TreeMap<>(specs)
          .forEach(
              (prefix, spec) -> {
                T instance = restartAll ? null : byPrefix.get(prefix);
                if (instance == null || !instance.settings().isSameAs(settingsOf.apply(spec))) {
                  instance = start.apply(prefix, spec);
                  started.add(instance);
                }
                next.put(prefix, instance);
              });
    } catch (InputException e) {
      started.forEach(Instance::close);
      throw e;
    }
    all.stream().filter(old -> !old.equals(next.get(old.prefix()))).forEach(Instance::close);
    byPrefix = next;
    all = List.copyOf(next.toSortedMap().values());
  }

  public void close() {
    all.forEach(Instance::close);
  }
}
