package cairn.forwarder.core.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.ForwardingContext;
import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.forwarding.ForwardingStrategy;
import cairn.forwarder.forwarding.PendingInterest;
import cairn.forwarder.forwarding.Upstream;
import cairn.forwarder.packet.NackReason;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ForwardingPluginTest extends OneRouter {
  private final Endpoint cheap = upstream("/p", 1);
  private final Endpoint dear = upstream("/p", 2);
  private final ForwardingRules rules = router.forwardingRules();
  private final List<String> told = new ArrayList<>();

  private static ForwardingSpec spec(Function<ForwardingContext, ForwardingStrategy> factory) {
    Plugin plugin =
        new Plugin() {
          @Override
          public List<ForwardingType> forwardings() {
            return List.of(ForwardingType.of("mine", "", factory));
          }
        };
    return new Catalogue(List.of(plugin)).forwarding("mine");
  }

  private void choose(ForwardingStrategy strategy) {
    rules.choose(Name.ROOT, spec(context -> strategy));
  }

  @Test
  void discoveryFloodsOtherHostsAndCarriesTheAnnouncementBack() {
    Endpoint asker = remote();
    Endpoint application = app();
    AnnouncedRoutes routes = mock(AnnouncedRoutes.class);
    rules.setAnnouncedRoutes(routes);
    choose(
        new ForwardingStrategy() {
          @Override
          public void onInterest(PendingInterest interest) {
            if (interest.discovery().isAllowed()) {
              interest.discovery().flood();
            } else {
              interest.discovery().follow(interest.upstreams().get(0));
            }
          }

          @Override
          public void onData(PendingInterest interest, Upstream from) {
            interest.discovery().learn(from, Duration.ofMinutes(1));
            interest.discovery().announce();
          }
        });
    byte[] announcement = data("/p/32=PA").build().toBytes();

    asker.ask("/p/a");
    assertThat(interestsAt(cheap, dear, asker, application)).containsExactly(1, 1, 0, 0);
    dear.send(data("/p/a").build(), headers(fields -> fields.announcement = announcement));
    verify(routes).learn(announcement, Name.of("/p/a"), dear.face(), Duration.ofMinutes(1));
    assertThat(asker.last().headers().announcement).isEqualTo(announcement);

    asker.send(interest("/p/b").nonce(7).build(), headers(fields -> fields.nonDiscovery = true));
    assertThat(interestsAt(cheap, dear)).containsExactly(2, 1);
    assertThat(cheap.last().headers().nonDiscovery).isTrue();
  }

  @Test
  void bestRouteDecidesWhereAPluginThrows() {
    choose(
        new ForwardingStrategy() {
          @Override
          public void onInterest(PendingInterest interest) {
            throw new IllegalStateException();
          }

          @Override
          public void onData(PendingInterest interest, Upstream from) {
            throw new AssertionError();
          }

          @Override
          public void onNack(PendingInterest interest, Upstream from) {
            throw new NoClassDefFoundError();
          }
        });
    consumer.ask("/p/a").ask("/p/b");
    cheap.nack(NackReason.CONGESTION).answer("/p/a");
    assertThat(consumer.data()).containsExactly("/p/a");
    assertThat(consumer.nacks()).containsExactly(NackReason.CONGESTION);
    assertThat(count(Counter.STRATEGY_ERRORS)).isEqualTo(4);
  }

  @Test
  void noPluginDecidesOnManagement() {
    choose(PendingInterest::drop);
    Endpoint manager = app().register("/localhost/nfd", 0);
    consumer.ask("/localhost/nfd/status").ask("/p/a");
    assertThat(interestsAt(manager, cheap)).containsExactly(1, 0);
  }

  @Test
  void anInterestThatHasEndedCanBeActedOnToNoEffect() {
    List<PendingInterest> held = new ArrayList<>();
    choose(held::add);
    consumer.ask("/p/a");
    PendingInterest interest = held.get(0);
    interest.send(interest.upstreams().get(0));
    interest.after(Duration.ofMillis(5), () -> told.add("still pending"));
    cheap.answer("/p/a");
    interest.upstreams().forEach(interest::probe);
    interest.reject();
    interest.passNacks();
    interest.drop();
    passMillis(10);
    assertThat(interestsAt(cheap, dear)).containsExactly(1, 0);
    assertThat(consumer.received()).hasSize(1);
    assertThat(told).isEmpty();
  }

  @Test
  void eachUpstreamsAnswerIsToldOnce() {
    choose(
        new ForwardingStrategy() {
          @Override
          public void onInterest(PendingInterest interest) {
            interest.upstreams().forEach(interest::send);
          }

          @Override
          public void onData(PendingInterest interest, Upstream from) {
            told.add("first " + from.cost() + " " + interest.routePrefix());
          }

          @Override
          public void onLateData(PendingInterest interest, Upstream from) {
            told.add("late " + from.cost() + " " + interest.dataName());
          }
        });
    consumer.ask(interest("/p/a").canBePrefix(true));
    dear.answer("/p/a/1").answer("/p/a/1");
    cheap.answer("/p/a/1").answer("/p/a/1");
    assertThat(told).containsExactly("first 2 /p", "late 1 /p/a/1");
  }

  @Test
  void timersOutliveAReloadAndEndWithTheirStrategy() {
    ForwardingSpec ticking =
        spec(
            context -> {
              context.every(Duration.ofMillis(10), () -> told.add("tick"));
              return interest -> {};
            });
    rules.configure(Map.of(Name.of("/p"), ticking));
    passMillis(15);
    rules.configure(Map.of(Name.of("/p"), ticking));
    passMillis(5);
    rules.configure(Map.of());
    passMillis(100);
    assertThat(told).hasSize(2);
  }

  @Test
  void aStrategyThatCannotStartChangesNothing() {
    ForwardingSpec refusing =
        spec(
            context -> {
              throw new IllegalArgumentException("not today");
            });
    assertThatThrownBy(
            () ->
                rules.configure(
                    Map.of(Name.of("/a"), ForwardingSpec.MULTICAST, Name.of("/b"), refusing)))
        .hasMessage("forwarding strategy mine for /b cannot start: not today");
    assertThat(rules.choices()).containsOnlyKeys(Name.ROOT);
  }

  @Test
  void suppressionFollowsItsParameters() {
    rules.choose(
        Name.ROOT,
        rules
            .catalogue()
            .forwarding(
                "{name: best-route, retx-suppression-initial: 20ms, retx-suppression-max: 40ms,"
                    + " retx-suppression-multiplier: 1.5}"));
    consumer.ask("/p/a");
    int sent = 1;
    for (int interval : List.of(20, 30, 40, 40)) {
      passMillis(interval - 1);
      consumer.ask("/p/a");
      assertThat(count(Counter.OUT_INTERESTS)).isEqualTo(sent);
      passMillis(1);
      consumer.ask("/p/a");
      assertThat(count(Counter.OUT_INTERESTS)).isEqualTo(++sent);
    }
  }

  @Test
  void aCachingStrategyThatForwardsDoesBothAsOneObject() {
    class StoreWhatWasSent implements CachingStrategy, ForwardingStrategy {
      private final List<Name> sent = new ArrayList<>();

      @Override
      public void onInterest(PendingInterest interest) {
        sent.add(interest.name());
        interest.send(interest.upstreams().get(1));
      }

      @Override
      public boolean shouldStore(Delivery delivery) {
        return sent.contains(delivery.name());
      }
    }

    router.configure(
        router
            .cache()
            .withStrategy(Name.ROOT, Plugins.strategy("both", context -> new StoreWhatWasSent())));
    rules.choose(Name.of("/p/own"), ForwardingSpec.BEST_ROUTE);
    consumer.ask("/p/a").ask("/p/own/a");
    assertThat(interestsAt(cheap, dear)).containsExactly(1, 1);
    dear.answer("/p/a");
    cheap.answer("/p/own/a");
    assertThat(network.holders("/p/a")).containsExactly("r");
    assertThat(network.holders("/p/own/a")).isEmpty();
    router.configure(router.cache().withStrategy(Name.ROOT, Plugins.STORE_ALL));
    consumer.ask("/p/b");
    assertThat(interestsAt(cheap, dear)).containsExactly(2, 1);
  }
}
