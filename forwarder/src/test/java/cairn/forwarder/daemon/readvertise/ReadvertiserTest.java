package cairn.forwarder.daemon.readvertise;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.face.InternalClient;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.daemon.trust.SigningKey;
import cairn.forwarder.daemon.trust.TrustingRouter;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ReadvertiserTest extends TrustingRouter {
  private static final Readvertising CLIENTS =
      new Readvertising(Set.of(Readvertising.Source.CLIENTS), Optional.empty());

  private final Readvertiser readvertiser = new Readvertiser(router, management.client());
  private int status = ControlResponse.OK;

  private Endpoint nlsrOn(Endpoint endpoint) {
    return endpoint
        .serve(
            Duration.ofMillis(1),
            command ->
                new DataBuilder(command.name())
                    .content(ControlResponse.of(status, "").encode())
                    .build())
        .register("/localhost/nlsr", 0);
  }

  /** The commands that it has got since it was last asked. */
  private static List<String> heardBy(Endpoint nlsr) {
    List<String> commands = new ArrayList<>();
    for (Interest command : nlsr.interests()) {
      ControlParameters asked = ControlParameters.decode(command.name().component(4));
      commands.add(
          command.name().at(3).text()
              + " "
              + asked.name(ControlField.NAME)
              + " "
              + asked.number(ControlField.COST, 0));
    }
    nlsr.received().clear();
    return commands;
  }

  private static Endpoint route(Router at, Endpoint via, String prefix, long origin, long cost) {
    at.rib().register(Name.of(prefix), new RibRoute(via.face(), origin, cost, 1, RibRoute.NEVER));
    return via;
  }

  private Endpoint client(String prefix, long cost) {
    Endpoint client = route(router, remote(), prefix, RibRoute.ORIGIN_CLIENT, cost);
    passMillis(10);
    return client;
  }

  @Test
  void nlsrHearsOfAClientsPrefixUntilItsLastRouteGoes() {
    readvertiser.configure(CLIENTS);
    Endpoint nlsr = nlsrOn(app());
    app().register("/static", 0);
    client("/localhop/x", 0);
    Endpoint first = client("/shop", 7);
    Endpoint second = client("/shop", 7);
    first.face().close();
    passMillis(10);
    assertThat(heardBy(nlsr)).containsExactly("register /shop 7");
    second.face().close();
    passMillis(7_200_000);
    assertThat(heardBy(nlsr)).containsExactly("unregister /shop 0");
  }

  @Test
  void anNlsrThatStartsLateOrAgainHearsEverything() {
    readvertiser.configure(CLIENTS);
    client("/a", 0);
    client("/b", 0);
    for (int run = 0; run < 2; run++) {
      Endpoint nlsr = nlsrOn(app());
      passMillis(10);
      assertThat(heardBy(nlsr)).containsExactlyInAnyOrder("register /a 0", "register /b 0");
      nlsr.face().close();
    }
  }

  @Test
  void aRefusalIsRetriedEverMoreSlowlyAndASuccessRefreshed() {
    readvertiser.configure(CLIENTS);
    Endpoint nlsr = nlsrOn(app());
    status = ControlResponse.FAILED;
    client("/a", 0);
    passMillis(10_000);
    assertThat(heardBy(nlsr)).hasSize(4);
    status = 204;
    passMillis(3_000_000);
    assertThat(heardBy(nlsr)).hasSize(1);
    passMillis(700_000);
    assertThat(heardBy(nlsr)).hasSize(1);
  }

  @Test
  void turningItOffWithdraws() {
    Endpoint nlsr = nlsrOn(app());
    client("/a", 0);
    readvertiser.configure(CLIENTS);
    passMillis(10);
    readvertiser.configure(Readvertising.NONE);
    passMillis(10);
    assertThat(heardBy(nlsr)).containsExactly("register /a 0", "unregister /a 0");
  }

  @Test
  void aHostRegistersItsIdentityAtItsHubAndSuppliesItsCertificate() {
    Router host = network.add("host");
    network.join("host", "r", Duration.ofMillis(5));
    management.setAccess(AccessPolicy.DEFAULT.withRemoteRegistration(fromRoot));
    SigningKey key = new SigningKey(Name.of("/ndn/alice"), 1);
    Identity alice = new Identity(Certificate.of(key.certificate(root, validFor(DAY))), key);
    Readvertising.Timing timing =
        new Readvertising.Timing(Duration.ofSeconds(10), Duration.ofSeconds(25));
    new Readvertiser(host, new InternalClient(host.faces(), host.scheduler()))
        .configure(
            new Readvertising(
                Set.of(), Optional.of(new Readvertising.Hub(List.of(alice), 15, timing))));
    Endpoint app = network.attach("host").register("/ndn/alice/shop", 0).register("/other", 0);
    network.route("host", "/localhop/nfd", "r", 0);
    passMillis(100);
    RibRoute atHub =
        new RibRoute(network.face("r", "host"), RibRoute.ORIGIN_CLIENT, 15, 1, RibRoute.NEVER);
    assertThat(router.rib().entries())
        .containsOnlyKeys(Name.of("/ndn"), Name.of("/ndn/alice"))
        .containsEntry(Name.of("/ndn/alice"), List.of(atHub));
    router.rib().unregister(Name.of("/ndn/alice"), atHub.face(), atHub.origin());
    passMillis(26_000);
    assertThat(router.rib().routes(Name.of("/ndn/alice"))).as("refreshed").hasSize(1);
    app.face().close();
    passMillis(100);
    assertThat(router.rib().routes(Name.of("/ndn/alice"))).isEmpty();
  }

  @Test
  void aGatewayPassesOnItsDomainsPrefixesButNotThoseOfAnotherGatewaysNlsr() {
    TestDomain domain = new TestDomain(TestDomain.line(1, 1, 1), Plugins.LRU, Plugins.STORE_ALL, 1);
    Router gateway = domain.router("r0");
    new Readvertiser(gateway, new InternalClient(gateway.faces(), gateway.scheduler()))
        .configure(new Readvertising(Set.of(Readvertising.Source.DOMAIN), Optional.empty()));
    Endpoint nlsr = nlsrOn(domain.attach("r0"));
    Endpoint producer = domain.attach("r1").register("/inside", 0);
    Router other = domain.router("r2");
    route(other, domain.attachRemote("r2"), "/outside", RibRoute.ORIGIN_NLSR, 5);
    domain.advance(Duration.ofSeconds(5));
    assertThat(heardBy(nlsr)).containsExactlyInAnyOrder("register /o 2", "register /inside 1");
    assertThat(gateway.rib().routes(Name.of("/outside"))).hasSize(1);
    route(other, domain.attachRemote("r2"), "/inside", RibRoute.ORIGIN_NLSR, 5);
    producer.face().close();
    domain.advance(Duration.ofSeconds(5));
    assertThat(heardBy(nlsr)).containsExactly("unregister /inside 0");
  }
}
