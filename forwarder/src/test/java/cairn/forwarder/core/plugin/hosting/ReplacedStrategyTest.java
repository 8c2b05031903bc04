package cairn.forwarder.core.plugin.hosting;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Plugins;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.time.VirtualScheduler;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReplacedStrategyTest {
  @Test
  void aDistantTimerDoesNotKeepItInMemory() {
    List<WeakReference<Object>> tables = new ArrayList<>();
    StrategyType waiting =
        StrategyType.of(
            "waiting",
            "sets a distant timer",
            context -> {
              List<String> table = new ArrayList<>();
              tables.add(new WeakReference<>(table));
              context.after(Duration.ofDays(1), table::clear);
              return delivery -> true;
            });
    VirtualScheduler clock = new VirtualScheduler();
    Router router = new Router(clock, 1, Router.Memory.HEAP);
    for (int capacity = 1; capacity <= 2; capacity++) {
      router.configure(CacheSettings.of(capacity, Plugins.LRU, new StrategySpec(waiting)));
    }
    System.gc();
    assertThat(tables).extracting(table -> table.get() != null).containsExactly(false, true);
    assertThat(clock.step()).as("the running strategy's timer remains").isTrue();
  }
}
