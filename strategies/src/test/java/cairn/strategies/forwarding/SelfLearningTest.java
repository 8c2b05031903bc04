package cairn.strategies.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.daemon.management.Configuration;
import cairn.forwarder.daemon.management.Management;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import com.google.common.reflect.Reflection;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A triangle of r, middle and side, with the producer's router behind middle. */
class SelfLearningTest extends ForwardingBench {
  private static final Name PREFIX = Name.of("/p");

  private final Management management = learn(router);
  private final Router middle = network.add("middle");
  private final Router side = network.add("side");
  private final Router far = network.add("far");
  private final Endpoint producer = answering(network.attach("far").register("/p", 0), 1);
  private final Endpoint bystander = remote();

  @BeforeEach
  void join() {
    List.of(middle, side, far).forEach(SelfLearningTest::learn);
    network.join("r", "middle", Duration.ofMillis(1));
    network.join("r", "side", Duration.ofMillis(1));
    network.join("side", "middle", Duration.ofMillis(1));
    network.join("middle", "far", Duration.ofMillis(1));
  }

  private static Management learn(Router router) {
    router.forwardingRules().choose(Name.ROOT, CATALOGUE.forwarding("self-learning"));
    Management made = new Management(router, unused(Dialer.class), unused(Configuration.class));
    made.setAccess(AccessPolicy.DEFAULT.withRemoteRegistration(TrustPolicy.ANYONE));
    return made;
  }

  private static <T> T unused(Class<T> type) {
    return Reflection.newProxy(type, (proxy, method, arguments) -> null);
  }

  @Test
  void floodsOnceAndFollowsTheLearntRouteForTenMinutes() {
    assertThat(ping(10, bystander, producer)).containsExactly(1, 10);
    assertThat(consumer.data()).hasSize(10);
    assertThat(consumer.received()).allMatch(each -> each.headers().announcement == null);
    assertThat(router.rib().routes(PREFIX))
        .singleElement()
        .matches(route -> route.face().equals(network.face("r", "middle")))
        .matches(route -> route.origin() == 129 && route.cost() == 2048);
    passMillis(600_000);
    assertThat(ping(10, bystander, producer)).containsExactly(1, 10);
  }

  @Test
  void aRouteThatEndsNowhereIsForgottenAllTheWayBack() {
    ping(1);
    producer.face().close();
    assertThat(ping(1, bystander)).containsExactly(0);
    assertThat(consumer.nacks()).containsExactly(NackReason.NO_ROUTE);
    assertThat(router.rib().size() + middle.rib().size()).isZero();
    answering(network.attach("side").register("/p", 0), 1);
    assertThat(ping(5, bystander)).containsExactly(1);
    assertThat(consumer.data()).hasSize(6);
  }

  @Test
  void anUntrustedAnnouncementTeachesNothingButItsDataArrives() {
    management.setAccess(AccessPolicy.DEFAULT);
    assertThat(ping(3, bystander)).containsExactly(3);
    assertThat(consumer.data()).hasSize(3);
    assertThat(count(Counter.COMMANDS_REFUSED)).isEqualTo(3);
  }

  @Test
  void anAnnouncementThatIsMalformedOrForAnotherPrefixIsRefused() {
    Endpoint asker = network.attachRemote("far").ask("/p/first");
    passMillis(50);
    byte[] ofAnotherPrefix = asker.last().headers().announcement;
    assertThat(ofAnotherPrefix).isNotNull();
    for (byte[] announcement : List.of(ofAnotherPrefix, new byte[] {6, 9, 1})) {
      String name = "/q/" + announcement.length;
      consumer.ask(name);
      bystander.send(data(name).build(), headers(sent -> sent.announcement = announcement));
      assertThat(consumer.data()).endsWith(name);
    }
    assertThat(router.rib().size()).isZero();
    assertThat(count(Counter.COMMANDS_REFUSED)).isEqualTo(2);
  }
}
