package cairn.integration.benchmarks;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.table.NextHop;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Looking names up in the store and the FIB, in random order. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(
    value = 1,
    jvmArgs = {"-XX:+UseSerialGC", "-Xmx3g"})
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class TableBenchmark {
  private static final int PROBES = 1 << 16;

  @Param({"1000", "1000000"})
  public int entries;

  private final Router router = new Router(new VirtualScheduler(), 1, Router.Memory.HEAP);
  private final Interest[] probes = new Interest[PROBES];
  private int next;

  @Setup
  public void fill() {
    Catalogue catalogue = Catalogue.load(List.of());
    router.configure(
        CacheSettings.of(entries, catalogue.eviction("lru"), catalogue.strategy("lce")));
    Face face =
        router
            .faces()
            .add(
                FaceSpec.datagram("udp4://192.0.2.1:6363", ""), Persistency.PERMANENT, frame -> {});
    for (int i = 0; i < entries; i++) {
      router.fib().add(nameOf(i).prefix(2), face, 0);
      router.store().insert(new DataBuilder(nameOf(i)).content(new byte[100]).build());
    }
    SplittableRandom random = new SplittableRandom(1);
    Arrays.setAll(probes, i -> new InterestBuilder(nameOf(random.nextInt(entries))).build());
  }

  @Benchmark
  public Data storeHit() {
    return router.store().find(probes[next++ & (PROBES - 1)]);
  }

  @Benchmark
  public List<NextHop> fibLookup() {
    return router.fib().lookup(probes[next++ & (PROBES - 1)].name());
  }

  private static Name nameOf(int number) {
    return Name.of("/site/" + number + "/seg=0");
  }
}
