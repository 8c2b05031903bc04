package cairn.forwarder.daemon.transport.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import cairn.forwarder.core.link.Frame;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.Platform;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.Errors;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatagramWriterTest {
  private static final InetSocketAddress PEER =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 6363);

  private final EventLoop loop = new EventLoop();
  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final DatagramWriter writer = new DatagramWriter(loop, channel, () -> {});

  @AfterEach
  void close() {
    loop.close();
    channel.finishAndReleaseAll();
  }

  /** Writes a batch, and returns the sizes of what the channel has been given so far. */
  private List<Integer> write(int... sizes) {
    loop.run(
        () -> {
          for (int size : sizes) {
            Frame frame = mock(Frame.class);
            when(frame.size()).thenReturn(size);
            doAnswer(call -> call.<ByteBuf>getArgument(0).writeZero(size))
                .when(frame)
                .writeTo(any());
            writer.add(frame, PEER);
          }
        });
    // The first waits for the batch's end, and the second for what that has put off.
    loop.run(() -> {});
    return loop.call(() -> written().map(ByteBuf::readableBytes).toList());
  }

  private Stream<ByteBuf> written() {
    return channel.outboundMessages().stream().map(sent -> ((DatagramPacket) sent).content());
  }

  /** As a packet's fragments do, each run ends in a shorter datagram. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5, 17, 64})
  void aRunHoldsAtMostFourTimesItsBytes(int datagrams) {
    writer.offloadUpTo(1000);
    int bytes = 1000 * (datagrams - 1) + 10;
    assertThat(
            write(IntStream.range(0, datagrams).map(i -> i < datagrams - 1 ? 1000 : 10).toArray()))
        .containsExactly(bytes);
    assertThat(written()).allMatch(run -> run.capacity() <= 4 * bytes);
  }

  @Test
  void datagramsOverTheRoutesMtuGoOneByOne() {
    writer.offloadUpTo(972);
    assertThat(write(1100, 1100, 972, 972)).containsExactly(1100, 1100, 2 * 972);
  }

  @Test
  void aRunThatTheKernelRefusesIsSentAgainAndNotTriedTwice() {
    assumeTrue(Platform.EPOLL, "only Linux offloads");
    List<Integer> refused = new ArrayList<>();
    channel
        .pipeline()
        .addLast(
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void write(
                  ChannelHandlerContext context, Object message, ChannelPromise promise) {
                if (message instanceof SegmentedDatagramPacket run) {
                  refused.add(run.segmentSize());
                  run.release();
                  promise.setFailure(new Errors.NativeIoException("sendmmsg", -90));
                } else {
                  context.write(message, promise);
                }
              }
            });
    writer.offloadUpTo(1400);
    assertThat(write(1100, 1100, 50)).containsExactly(1100, 1100, 50);
    assertThat(write(1100, 1100)).containsExactly(1100, 1100, 50, 1100, 1100);
    assertThat(refused).containsExactly(1100);
  }
}
