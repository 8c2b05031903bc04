package cairn.forwarder.bench;

import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What a test of one router's rules starts from: the router, and an application on it. */
public abstract class OneRouter {
  protected final TestNetwork network = new TestNetwork();
  protected final Router router = network.add("r");
  protected final Endpoint consumer = app();

  protected final Endpoint app() {
    return network.attach("r");
  }

  protected final Endpoint remote() {
    return network.attachRemote("r");
  }

  /** A peer on another host that the prefix is routed to. */
  protected final Endpoint upstream(String prefix, long cost) {
    return remote().register(prefix, cost);
  }

  protected final Endpoint multiAccess() {
    return new Endpoint(
        network.clock(),
        router,
        new FaceSpec("test://all", "test://r", false, true, Tlv.MAX_PACKET_SIZE));
  }

  protected final void passMillis(long millis) {
    network.advance(Duration.ofMillis(millis));
  }

  protected final long count(Counter counter) {
    return router.counters().get(counter);
  }

  protected static InterestBuilder interest(String name) {
    return new InterestBuilder(Name.of(name));
  }

  protected static DataBuilder data(String name) {
    return new DataBuilder(Name.of(name));
  }

  protected static LinkHeaders headers(Consumer<LinkHeaders> setter) {
    LinkHeaders headers = new LinkHeaders();
    setter.accept(headers);
    return headers;
  }

  /** How many Interests each has received. */
  protected static List<Integer> interestsAt(Endpoint... endpoints) {
    return Stream.of(endpoints).map(endpoint -> endpoint.interests().size()).toList();
  }
}
