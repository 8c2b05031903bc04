package cairn.integration.benchmarks;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Reading and writing packets. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
public class CodecBenchmark {
  private final Name name = Name.of("/example/video/clip/v=1700000000000/seg=17");
  private final byte[] interest = new InterestBuilder(name).nonce(1).encode();
  private final byte[] data = new DataBuilder(name).content(new byte[1024]).encode();

  @Benchmark
  public Packet decodeInterest() {
    return LinkFrame.decode(interest).packet();
  }

  @Benchmark
  public Packet decodeData() {
    return LinkFrame.decode(data).packet();
  }

  @Benchmark
  public byte[] encodeInterest() {
    return new InterestBuilder(name).nonce(1).encode();
  }
}
