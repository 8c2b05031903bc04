package cairn.forwarder.daemon.trust;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.management.security.Privilege;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who is obeyed, through the real pipelines and in virtual time. */
class CommandTrustTest extends TrustingRouter {
  private static final String REGISTER = "/localhop/nfd/rib/register";

  private final Endpoint client = remote();

  @BeforeEach
  void trustTheRoot() {
    trust(fromRoot);
  }

  private void trust(TrustPolicy policy) {
    management.setAccess(AccessPolicy.DEFAULT.withRemoteRegistration(policy));
  }

  private InterestBuilder command(String name, Signer signer) {
    passMillis(1);
    ControlParameters parameters =
        new ControlParameters().with(ControlField.NAME, Name.of("/shop"));
    return Commands.signed(Name.of(name), parameters, signer, wallMillis()).lifetimeMillis(20_000);
  }

  private static List<String> responses(Endpoint at) {
    return at.received().stream()
        .filter(each -> each.packet() instanceof Data)
        .map(each -> ControlResponse.decode(((Data) each.packet()).content()))
        .map(response -> response.code() + " " + response.text())
        .toList();
  }

  private String send(Endpoint from, InterestBuilder command) {
    from.received().clear();
    from.ask(command);
    passMillis(12_000);
    return Iterables.getOnlyElement(responses(from));
  }

  private String register(Signer signer) {
    return send(client, command(REGISTER, signer));
  }

  private void assertRefused(Signer signer, String why) {
    assertThat(register(signer)).startsWith("403").contains(why);
    assertThat(router.rib().routes(Name.of("/shop"))).isEmpty();
  }

  @Test
  void aChainIsFetchedOnceAndThenRemembered() {
    SigningKey alice = certified("/ndn/site/alice", certified("/ndn/site", root));
    assertThat(List.of(register(alice), register(alice))).containsOnly("200 OK");
    assertThat(repository.interests()).hasSize(2);
    assertThat(router.rib().routes(Name.of("/shop"))).hasSize(1);
    passMillis(3_600_000);
    published.clear();
    router.store().erase(Name.ROOT, 10);
    assertThat(register(alice)).as("an hour later").contains("no certificate came");
  }

  @Test
  void theSenderIsAskedForCertificatesThatHaveNoRoute() {
    SigningKey alice = certified("/ndn/site/alice", certified("/ndn/site", root));
    repository.face().close();
    serving(client, published);
    assertThat(register(alice)).isEqualTo("200 OK");
  }

  @Test
  void anExpiredCertificateIsRefusedAnywhereInTheChain() {
    SigningKey site = new SigningKey(Name.of("/ndn/site"), 1);
    published.add(site.certificate(root, validFor(60_000)));
    SigningKey alice = certified("/ndn/site/alice", site);
    assertThat(register(alice)).isEqualTo("200 OK");
    passMillis(60_000);
    assertThat(register(alice)).contains("403", "/ndn/site/KEY", "not valid now");
  }

  @Test
  void anExpiredAnchorVouchesForNobody() {
    passMillis(366 * DAY);
    assertRefused(certified("/ndn/alice", root), "trust anchor");
  }

  @Test
  void anIssuerCannotCertifyOutsideItsName() {
    assertRefused(certified("/ndn/other/eve", certified("/ndn/site", root)), "'hierarchy'");
  }

  @Test
  void aCertificateOfAnotherKeyUnderTheSameNameIsRefused() {
    SigningKey alice = new SigningKey(Name.of("/ndn/alice"), 1);
    certified(alice.name() + "/eve", root);
    assertRefused(alice, "is not the certificate of");
  }

  @Test
  void aSelfSignedCertificateIsRefused() {
    SigningKey eve = new SigningKey(Name.of("/ndn/eve"), 1);
    published.add(eve.certificate(validFor(DAY)));
    assertRefused(eve, "self-signed");
  }

  @Test
  void aLoopIsRefused() {
    SigningKey second = new SigningKey(Name.of("/ndn/eve"), 2);
    SigningKey first = certified("/ndn/eve", second);
    published.add(second.certificate(first, validFor(DAY)));
    assertRefused(first, "loops");
  }

  @Test
  void forgeriesAreRefused() {
    assertRefused(certified("/ndn/eve", new SigningKey(Name.of("/ndn"), 1)), "not signed by");
    certified("/ndn/alice", root);
    assertRefused(new SigningKey(Name.of("/ndn/alice"), 1), "signature is wrong");
    assertRefused(Signer.DIGEST, "'commands'");
    assertRefused(certified("/ndn/bob", Signer.DIGEST), "no issuer");
    assertThat(count(Counter.COMMANDS_REFUSED)).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/localhost/nfd/cs/erase/KEY/1", "/localhop/nfd/rib/KEY/1", "/ndn/page"})
  void aKeyLocatorCannotMakeTheRouterAskForJustAnything(String locator) {
    assertRefused(
        new SigningKey(Name.of(locator), SignatureAlgorithm.ECDSA, CommandTrustTest::generate),
        "not a name that");
    assertThat(count(Counter.IN_INTERESTS)).isOne();
  }

  private static KeyPair generate() {
    try {
      return KeyPairGenerator.getInstance("EC").generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void aKeyLocatorThatNoInterestCanCarryIsRefused() {
    assertRefused(
        new SigningKey(Name.of("/ndn/params-sha256=" + "00".repeat(32)), 1), "cannot be checked");
  }

  @Test
  void whatIsNoCertificateIsRefused() {
    SigningKey alice = new SigningKey(Name.of("/ndn/alice"), 1);
    published.add(data(alice.name() + "/NA/v=1").build());
    assertRefused(alice, "cannot be checked");
  }

  @Test
  void aFalseCertificateInTheStoreDoesNotLockItsOwnerOut() {
    SigningKey alice = certified("/ndn/alice", root);
    router.store().insert(new SigningKey(Name.of("/ndn/alice"), 1).certificate(validFor(DAY)));
    assertRefused(alice, "self-signed");
    assertThat(register(alice)).isEqualTo("200 OK");
  }

  private SigningKey atDepth(int depth) {
    SigningKey key = root;
    for (int i = 1; i <= depth; i++) {
      key = certified("/ndn" + ("/" + depth).repeat(i), key);
    }
    return key;
  }

  @Test
  void depthIsBounded() {
    assertRefused(atDepth(CertificateChain.MAX_DEPTH + 1), "over 16 certificates");
    assertThat(register(atDepth(CertificateChain.MAX_DEPTH))).isEqualTo("200 OK");
  }

  @Test
  void timeIsBounded() {
    assertRefused(new SigningKey(Name.of("/ndn/nobody"), 1), "no certificate came");
    assertThat(repository.interests()).hasSize(3);
    repository.serve(
        Duration.ofMillis(900),
        interest -> published.stream().filter(interest::matches).findFirst().orElse(null));
    assertRefused(atDepth(12), "took over 8 s");
  }

  @Test
  void numberIsBoundedAndLocalCommandsDoNotWait() {
    SigningKey nobody = new SigningKey(Name.of("/ndn/nobody"), 1);
    for (int i = 0; i < 65; i++) {
      client.ask(command(REGISTER, nobody));
    }
    assertThat(responses(client)).singleElement().asString().startsWith("503");
    assertThat(responses(consumer.ask(command("/localhost/nfd/rib/register", Signer.DIGEST))))
        .containsExactly("200 OK");
    passMillis(5000);
    assertThat(register(certified("/ndn/alice", root))).isEqualTo("200 OK");
  }

  @Test
  void commandsThatWaitTogetherCountOnceEachInAnyOrder() {
    SigningKey alice = certified("/ndn/alice", root);
    InterestBuilder older = command(REGISTER, alice);
    InterestBuilder newer = command(REGISTER, alice);
    InterestBuilder missed = command(REGISTER, alice);
    client.ask(command(REGISTER, alice)).ask(newer).ask(older);
    Endpoint copier = remote().ask(older.mustBeFresh(false));
    passMillis(100);
    assertThat(responses(client)).containsExactly("200 OK", "200 OK", "200 OK");
    assertThat(router.rib().hasRoutes(copier.face())).isFalse();
    assertThat(count(Counter.COMMANDS_REFUSED)).isOne();
    assertThat(send(copier, newer)).contains("replay");
    assertThat(send(copier, missed)).contains("replay");
  }

  @Test
  void anAnchorFolderIsReadAgain(@TempDir Path folder) throws IOException {
    trust(
        new TrustPolicy.Chains(
            Rule.USUAL, List.of(), List.of(new AnchorFiles(folder, Duration.ofSeconds(5)))));
    SigningKey alice = certified("/ndn/alice", root);
    assertRefused(alice, "no certificate came");
    Path file = Files.write(folder.resolve("root.cert"), rootCertificate.toBytes());
    Files.writeString(folder.resolve("README"), "not a certificate");
    assertThat(register(alice)).isEqualTo("200 OK");
    Files.delete(file);
    assertThat(register(alice)).startsWith("403");
  }

  @Test
  void eachCertificateHasItsPrivileges() {
    TrustPolicy byRoot = new TrustPolicy.Signers(List.of(Certificate.of(rootCertificate)));
    management.setAccess(
        new AccessPolicy(
            TrustPolicy.NOBODY,
            Optional.of(fromRoot),
            Optional.empty(),
            Map.of(Privilege.CS, byRoot),
            Set.of()));
    SigningKey alice = certified("/ndn/alice", root);
    assertThat(send(consumer, command("/localhost/nfd/cs/erase", root))).isEqualTo("200 OK");
    assertThat(send(consumer, command("/localhost/nfd/rib/register", alice))).isEqualTo("200 OK");
    assertThat(
            List.of(
                send(consumer, command("/localhost/nfd/cs/erase", alice)),
                send(consumer, command("/localhost/nfd/cairn/trace", Signer.DIGEST)),
                send(consumer, command("/localhost/nfd/fib/add-nexthop", root)),
                send(consumer, command("/localhost/nfd/rib/register", Signer.DIGEST))))
        .allMatch(response -> response.startsWith("403"));
  }

  @Test
  void localhopGivesALocalApplicationNoMoreThanAnotherHost() {
    management.setAccess(
        new AccessPolicy(
            TrustPolicy.ANYONE,
            Optional.of(TrustPolicy.NOBODY),
            Optional.empty(),
            Map.of(),
            Set.of()));
    ControlParameters parameters =
        new ControlParameters().with(ControlField.NAME, Name.of("/localhost/nlsr"));
    assertThat(send(consumer, Commands.signed(Name.of(REGISTER), parameters, Signer.DIGEST, 1)))
        .startsWith("403");
  }

  @Test
  void anAnnouncementMeetsItsOwnPolicy() {
    management.setAccess(
        new AccessPolicy(
            TrustPolicy.NOBODY, Optional.empty(), Optional.of(fromRoot), Map.of(), Set.of()));
    SigningKey alice = certified("/ndn/alice", root);
    assertThat(send(consumer, announcing("/ndn/bob", alice))).startsWith("403 its announcement");
    assertThat(send(consumer, announcing("/ndn/alice/shop", alice))).isEqualTo("200 OK");
  }

  private InterestBuilder announcing(String prefix, Signer signer) {
    byte[] offer =
        data(prefix + "/32=PA/v=1/seg=0")
            .contentType(5)
            .content(new TlvWriter().number(ControlField.EXPIRATION_PERIOD.type(), 5000).toBytes())
            .signedBy(signer)
            .encode();
    return Commands.stamped(
        interest("/localhost/nfd/rib/announce").parameters(offer), Signer.DIGEST, wallMillis());
  }
}
