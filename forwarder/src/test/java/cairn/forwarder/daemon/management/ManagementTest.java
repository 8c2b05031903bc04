package cairn.forwarder.daemon.management;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.Plugins;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.status.Inspector;
import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.SigningKey;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.daemon.trust.Validity;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.time.VirtualScheduler;
import com.google.common.collect.Iterables;
import com.google.common.reflect.Reflection;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Management through the real pipelines, in virtual time. */
class ManagementTest {
  private static final Name PREFIX = Name.of("/shop");
  private static final long DAY = 86_400_000;

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Router router = new Router(clock, 1, Router.Memory.HEAP);
  private final Management management =
      new Management(router, unused(Dialer.class), unused(Configuration.class));
  private final Endpoint app = new Endpoint(clock, router, FaceSpec.local("test://app"));
  private final Endpoint stranger =
      new Endpoint(clock, router, FaceSpec.datagram("test://far", "test://here"));
  private final SigningKey trusted = new SigningKey(Name.of("/alice"), 1);

  @BeforeEach
  void configure() {
    router.configure(CacheSettings.of(10_000, Plugins.LRU, Plugins.STORE_ALL));
  }

  private static <T> T unused(Class<T> type) {
    return Reflection.newProxy(
        type,
        (proxy, method, arguments) -> {
          throw new AssertionError(method);
        });
  }

  private static ControlParameters named(Name prefix) {
    return new ControlParameters().with(ControlField.NAME, prefix);
  }

  private InterestBuilder command(
      Name scope, String verb, ControlParameters parameters, Signer signer) {
    clock.advance(Duration.ofMillis(1));
    return Commands.signed(Name.of(scope + "/" + verb), parameters, signer, clock.wallMillis());
  }

  private static Data reply(Endpoint from, InterestBuilder interest) {
    from.received().clear();
    return (Data) Iterables.getOnlyElement(from.ask(interest).received()).packet();
  }

  private static ControlResponse send(Endpoint from, InterestBuilder command) {
    return ControlResponse.decode(reply(from, command).content());
  }

  private ControlResponse local(String verb, ControlParameters parameters) {
    return send(app, command(Commands.LOCAL, verb, parameters, Signer.DIGEST));
  }

  private int remote(ControlParameters parameters, Signer signer) {
    return send(stranger, command(Commands.REMOTE, "rib/register", parameters, signer)).code();
  }

  private void trust(TrustPolicy policy) {
    management.setAccess(AccessPolicy.DEFAULT.withRemoteRegistration(policy));
  }

  private void trustUntil(long wallMillis) {
    trust(
        new TrustPolicy.Signers(
            List.of(Certificate.of(trusted.certificate(new Validity(0, wallMillis))))));
  }

  private InterestBuilder announcement(Name scope, Signer signer) {
    byte[] offer =
        new DataBuilder(Name.of("/shop/32=PA/v=1/seg=0"))
            .contentType(5)
            .content(new TlvWriter().number(ControlField.EXPIRATION_PERIOD.type(), 5000).toBytes())
            .signedBy(signer)
            .encode();
    clock.advance(Duration.ofMillis(1));
    return Commands.stamped(
        new InterestBuilder(Name.of(scope + "/rib/announce")).parameters(offer),
        trusted,
        clock.wallMillis());
  }

  @Test
  void registersWithNfdsDefaultsAndMovesNoStrategysCounts() {
    ControlParameters body = local("rib/register", named(PREFIX)).body();
    assertThat(body.number(ControlField.FACE_ID, 0)).isEqualTo(app.face().id());
    assertThat(router.rib().routes(PREFIX))
        .containsExactly(new RibRoute(app.face(), 0, 0, RibRoute.CHILD_INHERIT, RibRoute.NEVER));
    assertThat(new Inspector(router).strategies())
        .containsExactly(new Reports.Strategy("/", "all", "all", 0, 0, 0, 0, 0, Map.of()));
  }

  @Test
  void signsRepliesWithTheKeyOfTheCertificateThatItServes() {
    Data status =
        reply(app, new InterestBuilder(Commands.local("status/general")).canBePrefix(true));
    Data certificate = reply(app, new InterestBuilder(Commands.local("KEY")).canBePrefix(true));
    assertThat(Certificate.of(certificate).verifies(Signature.of(status))).isTrue();
  }

  @Test
  void aCommandWhoseFaceHasClosedLeavesNoRoute() {
    app.face()
        .receive(
            command(Commands.LOCAL, "rib/register", named(PREFIX), Signer.DIGEST)
                .nonce(1)
                .encode());
    app.face().close();
    clock.advance(Duration.ofSeconds(1));
    assertThat(router.rib().size()).isZero();
    assertThat(router.fib().get(PREFIX)).isEmpty();
  }

  @Test
  void anAnnouncedRouteLastsAsLongAsItSays() {
    assertThat(
            send(app, announcement(Commands.LOCAL, Signer.DIGEST))
                .body()
                .number(ControlField.ORIGIN, 0))
        .isEqualTo(129);
    clock.advance(Duration.ofMillis(4999));
    assertThat(router.rib().routes(PREFIX)).hasSize(1);
    clock.advance(Duration.ofMillis(2));
    assertThat(router.rib().routes(PREFIX)).isEmpty();
  }

  @Test
  void answersBadCommandsWithNfdsCodes() {
    assertThat(local("rib/register", new ControlParameters()).code()).isEqualTo(400);
    assertThat(local("rib/register", named(PREFIX).with(ControlField.MTU, 1)).code())
        .isEqualTo(400);
    assertThat(local("rib/register", named(PREFIX).with(ControlField.FACE_ID, 999)).code())
        .isEqualTo(410);
    assertThat(local("rib/register", named(Name.of("/a".repeat(33)))).code()).isEqualTo(414);
    assertThat(local("rib/nothing", named(PREFIX)).code()).isEqualTo(501);
    assertThat(local("strategy-choice/unset", named(Name.ROOT)).code()).isEqualTo(400);
    assertThat(
            local(
                    "strategy-choice/set",
                    named(PREFIX)
                        .with(ControlField.STRATEGY, Commands.local("strategy/multicast/v=5/x")))
                .code())
        .isEqualTo(409);
    assertThat(local("cs/erase", named(PREFIX).with(ControlField.COUNT, 0)).code()).isEqualTo(400);
    assertThat(
            local("cs/config", new ControlParameters().with(ControlField.CAPACITY, Long.MAX_VALUE))
                .code())
        .isEqualTo(400);
    assertThat(
            local("fib/remove-nexthop", named(Commands.LOCAL).with(ControlField.FACE_ID, 1)).code())
        .isEqualTo(403);
    assertThat(
            send(
                    app,
                    new InterestBuilder(
                        Commands.local("rib/register").append(Tlv.GENERIC, named(PREFIX).encode())))
                .code())
        .isEqualTo(403);
    assertThat(router.rib().size()).isZero();
  }

  @Test
  void survivesDamagedParameters() {
    Random random = new Random(7);
    List<String> verbs =
        List.of(
            "rib/register",
            "rib/announce",
            "fib/add-nexthop",
            "cs/erase",
            "faces/query",
            "cairn/routes",
            "strategy-choice/unset");
    for (int i = 0; i < 300; i++) {
      byte[] bytes =
          named(PREFIX).with(ControlField.FACE_ID, 256).with(ControlField.COST, 5).encode();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      Name name = Commands.local(verbs.get(i % verbs.size())).append(Tlv.GENERIC, bytes);
      assertThat(
              reply(
                      app,
                      Commands.stamped(
                          new InterestBuilder(name).canBePrefix(true), Signer.DIGEST, i))
                  .content())
          .isNotEmpty();
    }
  }

  @Test
  void refusesAndCountsRoutesOverTheLimit() {
    router.limits().set(Map.of(Limit.ROUTES, 1L));
    assertThat(local("rib/register", named(PREFIX)).code()).isEqualTo(200);
    assertThat(local("rib/register", named(PREFIX.append("more"))).code()).isEqualTo(503);
    assertThat(local("fib/add-nexthop", named(PREFIX.append("more"))).code()).isEqualTo(503);
    assertThat(router.counters().get(Counter.ROUTES_FULL)).isEqualTo(2);
  }

  @Test
  void erasesALargeStoreInSteps() {
    IntStream.range(0, 5000)
        .forEach(i -> router.store().insert(new DataBuilder(PREFIX.append("n" + i)).build()));
    assertThat(local("cs/erase", named(PREFIX)).body().has(ControlField.CAPACITY)).isTrue();
    ControlParameters last = local("cs/erase", named(PREFIX)).body();
    assertThat(last.has(ControlField.CAPACITY)).isFalse();
    assertThat(last.number(ControlField.COUNT, 0)).isEqualTo(904);
  }

  @Test
  void otherHostsAreNotHeardByDefault() {
    stranger.ask(command(Commands.REMOTE, "rib/register", named(PREFIX), trusted));
    stranger.ask(command(Commands.LOCAL, "rib/register", named(PREFIX), trusted));
    assertThat(stranger.data()).isEmpty();
    assertThat(router.rib().size()).isZero();
  }

  @Test
  void anyoneMayRegisterOnlyForItselfAndDoNothingElse() {
    trust(TrustPolicy.ANYONE);
    assertThat(remote(named(PREFIX).with(ControlField.FACE_ID, app.face().id()), Signer.DIGEST))
        .isEqualTo(403);
    assertThat(remote(named(Commands.local("rib")), Signer.DIGEST)).isEqualTo(403);
    assertThat(
            send(stranger, new InterestBuilder(Name.of("/localhop/nfd/rib/list")).canBePrefix(true))
                .code())
        .isEqualTo(403);
    stranger.received().clear();
    assertThat(
            stranger
                .ask(command(Commands.REMOTE, "cs/erase", named(PREFIX), Signer.DIGEST))
                .nacks())
        .hasSize(1);
    assertThat(remote(named(PREFIX), Signer.DIGEST)).isEqualTo(200);
    assertThat(router.rib().size()).isOne();
  }

  @Test
  void onlyTheHolderOfANamedCertificateMayRegister() {
    trustUntil(clock.wallMillis() + DAY);
    assertThat(remote(named(PREFIX), Signer.DIGEST)).isEqualTo(403);
    assertThat(remote(named(PREFIX), new SigningKey(Name.of("/alice"), 1)))
        .as("the same key name")
        .isEqualTo(403);
    assertThat(send(stranger, announcement(Commands.REMOTE, Signer.DIGEST)).code()).isEqualTo(403);
    assertThat(router.rib().size()).isZero();
    assertThat(remote(named(PREFIX), trusted)).isEqualTo(200);
    assertThat(send(stranger, announcement(Commands.REMOTE, trusted)).code()).isEqualTo(200);
    clock.advance(Duration.ofDays(2));
    assertThat(remote(named(PREFIX), trusted)).as("expired").isEqualTo(403);
  }

  @Test
  void verifiesTheOldFormOfCommandToo() {
    trustUntil(clock.wallMillis() + DAY);
    assertThat(send(stranger, oldForm(new SigningKey(Name.of("/alice"), 1))).code()).isEqualTo(403);
    InterestBuilder genuine = oldForm(trusted);
    assertThat(send(stranger, genuine).code()).isEqualTo(200);
    assertThat(send(stranger, genuine).text()).contains("replay");
  }

  private InterestBuilder oldForm(Signer signer) {
    Name covered =
        Name.of("/localhop/nfd/rib/register")
            .append(Tlv.GENERIC, named(PREFIX).encode())
            .appendNumber(Tlv.GENERIC, clock.wallMillis())
            .append("a nonce!")
            .append(Tlv.GENERIC, signer.info().wrap(Tlv.SIGNATURE_INFO));
    return new InterestBuilder(
        covered.append(
            Tlv.GENERIC,
            new TlvWriter()
                .element(Tlv.SIGNATURE_VALUE, signer.sign(covered.toBytes()))
                .toBytes()));
  }

  @ParameterizedTest
  @CsvSource({"RSA, SHA256withRSA, 1", "Ed25519, Ed25519, 5"})
  void takesOtherKindsOfKey(String kind, String algorithm, int type)
      throws GeneralSecurityException {
    KeyPair pair = KeyPairGenerator.getInstance(kind).generateKeyPair();
    java.security.Signature engine = java.security.Signature.getInstance(algorithm);
    engine.initSign(pair.getPrivate());
    Signer signer =
        new Signer() {
          @Override
          public TlvWriter info() {
            return new TlvWriter()
                .number(Tlv.SIGNATURE_TYPE, type)
                .element(Tlv.KEY_LOCATOR, new TlvWriter().name(trusted.name()))
                .raw(new Validity(0, clock.wallMillis() + DAY).encode());
          }

          @Override
          public byte[] sign(byte[] covered) {
            try {
              engine.update(covered);
              return engine.sign();
            } catch (GeneralSecurityException e) {
              throw new AssertionError(e);
            }
          }
        };
    Data certificate =
        new DataBuilder(trusted.name().append("self").append("1"))
            .content(pair.getPublic().getEncoded())
            .signedBy(signer)
            .build();
    trust(new TrustPolicy.Signers(List.of(Certificate.of(certificate))));
    assertThat(remote(named(PREFIX), trusted)).isEqualTo(403);
    assertThat(remote(named(PREFIX), signer)).isEqualTo(200);
  }

  @Test
  void refusesReplaysAndOldCommands() {
    trustUntil(clock.wallMillis() + DAY);
    Interest first =
        command(Commands.REMOTE, "rib/register", named(PREFIX), trusted).nonce(1).build();
    stranger.send(first);
    Endpoint other = new Endpoint(clock, router, FaceSpec.datagram("test://other", "test://here"));
    other.send(first.withNonce(2));
    assertThat(ControlResponse.decode(((Data) other.received().get(0).packet()).content()).text())
        .contains("replay");
    InterestBuilder late = command(Commands.REMOTE, "rib/register", named(PREFIX), trusted);
    clock.advance(Duration.ofMinutes(3));
    assertThat(send(other, late).code()).isEqualTo(403);
    assertThat(router.rib().routes(PREFIX))
        .extracting(RibRoute::face)
        .containsExactly(stranger.face());
  }
}
