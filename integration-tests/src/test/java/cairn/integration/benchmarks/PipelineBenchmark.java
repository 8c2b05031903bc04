package cairn.integration.benchmarks;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.VirtualScheduler;
import java.nio.ByteBuffer;
import java.util.List;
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

/** A whole exchange that misses, through the PIT and the strategy, with no sockets. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(
    value = 1,
    jvmArgs = {"-XX:+UseSerialGC", "-Xmn16m"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class PipelineBenchmark {
  private static final Name PREFIX = Name.of("/load");
  private static final Name NAME = PREFIX.append(Tlv.GENERIC, new byte[Long.BYTES]);

  @Param({"none", "lce", "probcache"})
  public String strategy;

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Router router = new Router(clock, 1, Router.Memory.DIRECT);
  private final Packet interest = new InterestBuilder(NAME).nonce(1).build();
  private final Packet data = new DataBuilder(NAME).content(new byte[1024]).build();
  private final Face consumer = addFace(1);
  private final Face producer = addFace(2);
  private long number;

  @Setup
  public void configure() {
    Catalogue catalogue = Catalogue.load(List.of());
    router.configure(
        CacheSettings.of(65_536, catalogue.eviction("lru"), catalogue.strategy(strategy)));
    router.fib().add(PREFIX, producer, 0);
  }

  @Benchmark
  public long miss() {
    number++;
    consumer.receive(numbered(interest));
    producer.receive(numbered(data));
    return router.counters().get(Counter.OUT_DATA);
  }

  private byte[] numbered(Packet packet) {
    int at = packet.fields().expect(Tlv.NAME).end() - packet.offset() - Long.BYTES;
    return ByteBuffer.wrap(packet.toBytes()).putLong(at, number).array();
  }

  private Face addFace(int host) {
    return router
        .faces()
        .add(
            FaceSpec.datagram("udp4://192.0.2." + host + ":6363", ""),
            Persistency.PERMANENT,
            frame -> {});
  }
}
