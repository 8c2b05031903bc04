package cairn.strategies.forwarding;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** One router with the forwarding plug-ins, and a consumer that asks for ever new names. */
abstract class ForwardingBench extends OneRouter {
  static final Catalogue CATALOGUE = new Catalogue(List.of(new ForwardingPlugin()));

  private int asked;

  final void choose(String yaml) {
    router.forwardingRules().choose(Name.of("/p"), CATALOGUE.forwarding(yaml));
  }

  static Endpoint answering(Endpoint upstream, int millis) {
    return upstream.serve(
        Duration.ofMillis(millis), interest -> new DataBuilder(interest.name()).build());
  }

  static void silence(Endpoint upstream) {
    upstream.serve(Duration.ZERO, interest -> null);
  }

  /** Sends an Interest every 100 ms, and returns how many of them each upstream got. */
  final List<Integer> ping(int count, Endpoint... upstreams) {
    Stream.of(upstreams).forEach(upstream -> upstream.received().clear());
    for (int i = 0; i < count; i++) {
      consumer.ask("/p/" + asked++);
      passMillis(100);
    }
    return interestsAt(upstreams);
  }
}
