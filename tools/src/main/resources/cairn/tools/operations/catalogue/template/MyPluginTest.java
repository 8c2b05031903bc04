package @package@;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.PluginContract;
import cairn.forwarder.bench.TestDomain;
import org.junit.jupiter.api.Test;

/** Inherits the contract's checks for all that the plug-in offers. */
class MyPluginTest extends PluginContract {
  MyPluginTest() {
    super(new MyPlugin());
  }

  @Test
  void fetchesTheNextSegment() {
    TestDomain routers = new TestDomain(TestDomain.line(10, 0)).strategy("my-prefetcher");
    routers.fetch("r0", "/o/film/seg=0");
    assertThat(routers.holders("/o/film/seg=1")).containsExactly("r0");
  }

  @Test
  void evictsTheLargestPacket() {
    TestDomain routers = new TestDomain(TestDomain.line(2)).eviction("my-eviction");
    routers.sizes(name -> name.equals("/o/large") ? 4000 : 100);
    routers.fetch("r0", "/o/small");
    routers.fetch("r0", "/o/large");
    routers.fetch("r0", "/o/another");
    assertThat(routers.holders("/o/small")).containsExactly("r0");
    assertThat(routers.holders("/o/large")).isEmpty();
  }
}
