package cairn.forwarder.daemon.transport.stream;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.time.VirtualScheduler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WebSocketPingsTest {
  private final VirtualScheduler time = new VirtualScheduler();
  private final EmbeddedChannel channel = new EmbeddedChannel();

  @BeforeEach
  void open() {
    WebSocketPings pings = new WebSocketPings(time, channel);
    channel.pipeline().addLast(pings);
    pings.schedule();
  }

  @Test
  void anIdlePeerIsPingedEveryTenSecondsAndKeptWhileItAnswers() {
    for (int i = 0; i < 20; i++) {
      time.advance(Duration.ofSeconds(10));
      assertThat(channel.<Object>readOutbound()).isInstanceOf(PingWebSocketFrame.class);
      channel.writeInbound(new PongWebSocketFrame());
    }
    assertThat(channel.isOpen()).isTrue();
  }

  @Test
  void aSilentPeerIsClosedAfterThirtySeconds() {
    time.advance(Duration.ofSeconds(29));
    assertThat(channel.isOpen()).isTrue();
    time.advance(Duration.ofSeconds(1));
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void aPeerThatTheRouterIsNotReadingFromIsKept() {
    channel.config().setAutoRead(false);
    time.advance(Duration.ofMinutes(5));
    assertThat(channel.isOpen()).isTrue();
  }
}
