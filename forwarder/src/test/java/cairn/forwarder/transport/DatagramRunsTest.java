package cairn.forwarder.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import cairn.forwarder.face.Frame;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatagramRunsTest {
  private static final InetSocketAddress PEER =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 6363);

  private static Frame frameOf(int size) {
    Frame frame = mock(Frame.class);
    when(frame.size()).thenReturn(size);
    doAnswer(call -> call.<ByteBuf>getArgument(0).writeZero(size)).when(frame).writeTo(any());
    return frame;
  }

  /** As a packet's fragments do, each run ends in a shorter datagram. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5, 17, 64})
  void aRunHoldsAtMostFourTimesItsBytes(int datagrams) {
    EmbeddedChannel channel = new EmbeddedChannel();
    DatagramRuns runs = new DatagramRuns(channel, UnpooledByteBufAllocator.DEFAULT, true);
    Frame whole = frameOf(1000);
    for (int i = 1; i < datagrams; i++) {
      runs.add(whole, PEER);
    }
    runs.add(frameOf(10), PEER);
    runs.write();
    channel.flush();

    assertThat(channel.outboundMessages()).hasSize(1);
    ByteBuf run = channel.<DatagramPacket>readOutbound().content();
    assertThat(run.readableBytes()).isEqualTo(1000 * (datagrams - 1) + 10);
    assertThat(run.capacity()).isLessThanOrEqualTo(4 * run.readableBytes());
    run.release();
  }
}
