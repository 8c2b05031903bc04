package cairn.forwarder.daemon;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.face.Transport;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A hub, and routers that all dial it as "laptop", over links with no delay. */
class DialInTest {
  private static final DomainKey KEY = DomainKey.generate();

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Router hub = new Router(clock, 1, Router.Memory.HEAP);
  private final DialIn hubsDialIn = new DialIn(hub.faces(), clock, hub.counters());
  private final Face link =
      hub.faces().add(FaceSpec.datagram("nowhere", "hub"), Persistency.PERMANENT, frame -> {});

  private final class Dialler {
    final Router router = new Router(clock, 2, Router.Memory.HEAP);
    final Face own;
    Face atHub;

    Dialler(String address, DomainKey... keys) {
      own =
          router
              .faces()
              .add(
                  FaceSpec.datagram("hub", address),
                  Persistency.PERMANENT,
                  frame -> {
                    byte[] bytes = frame.toBytes();
                    clock.execute(() -> atHub.receive(bytes));
                  });
      moveTo(address);
      new DialIn(router.faces(), clock, router.counters())
          .configure("laptop", List.of(keys), Map.of(own, "hub"), Map.of());
    }

    void moveTo(String address) {
      atHub =
          hub.faces()
              .add(
                  FaceSpec.datagram(address, "hub"),
                  Persistency.ON_DEMAND,
                  new Transport() {
                    @Override
                    public void send(Frame frame) {
                      byte[] bytes = frame.toBytes();
                      clock.execute(() -> own.receive(bytes));
                    }

                    @Override
                    public void attach(Face face) {
                      atHub = face;
                    }
                  });
    }
  }

  @BeforeEach
  void await() {
    link.setUp(false);
    hubsDialIn.configure("hub", List.of(KEY), Map.of(), Map.of("laptop", link));
  }

  @Test
  void theFirstOfTwoWithOneNameKeepsTheLinkUntilItFallsSilent() {
    Dialler first = new Dialler("first", KEY);
    clock.advance(ofMillis(700));
    Dialler second = new Dialler("second", KEY);
    for (int step = 0; step < 100; step++) {
      clock.advance(ofMillis(50));
      assertThat(link.spec().remoteUri()).isEqualTo("first");
    }
    assertThat(List.of(hub, second.router))
        .allMatch(router -> router.counters().get(Counter.MESSAGES_REFUSED) > 0);
    first.own.close();
    clock.advance(ofSeconds(2));
    assertThat(link.spec().remoteUri()).isEqualTo("second");
  }

  @Test
  void aDiallerWhoseAddressChangesIsFoundAtItsNextKnock() {
    Dialler dialler = new Dialler("home", KEY);
    clock.advance(ofMillis(700));
    dialler.moveTo("away");
    clock.advance(ofMillis(500));
    assertThat(link.spec().remoteUri()).isEqualTo("away");
    assertThat(hub.counters().get(Counter.MESSAGES_REFUSED)).isZero();
  }

  @Test
  void anAnswerWithAnyOfTheHubsKeysIsAccepted() {
    DomainKey next = DomainKey.generate();
    Dialler dialler = new Dialler("home", next, KEY);
    clock.advance(ofSeconds(1));
    assertThat(link.problem()).isEqualTo("it dials in with another key");
    hubsDialIn.configure("hub", List.of(KEY, next), Map.of(), Map.of("laptop", link));
    clock.advance(ofMillis(500));
    assertThat(dialler.atHub).isSameAs(link);
  }
}
