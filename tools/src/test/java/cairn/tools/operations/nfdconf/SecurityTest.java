package cairn.tools.operations.nfdconf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.daemon.config.ConfigFile;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.management.security.Privilege;
import cairn.forwarder.daemon.readvertise.Readvertising;
import cairn.forwarder.daemon.trust.AnchorFiles;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.NamePattern;
import cairn.forwarder.daemon.trust.NameRelation;
import cairn.forwarder.daemon.trust.Rule;
import cairn.forwarder.daemon.trust.SignatureType;
import cairn.forwarder.daemon.trust.SignedPacket;
import cairn.forwarder.daemon.trust.SigningKey;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.daemon.trust.Validity;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.tools.CommandResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** NFD's trust settings, through {@code from-nfd} and into the router's config. */
class SecurityTest {
  @TempDir Path folder;
  private Certificate operator;

  @BeforeEach
  void saveACertificate() throws IOException {
    Data data = new SigningKey(Name.of("/operator"), 1).certificate(new Validity(0, 1L << 42));
    operator = Certificate.of(data);
    Files.write(Files.createDirectory(folder.resolve("keys")).resolve("op.cert"), data.toBytes());
  }

  private CommandResult convert(String text) throws IOException {
    return CommandResult.cairn("from-nfd", Files.writeString(folder.resolve("nfd.conf"), text));
  }

  private RouterConfig read(String yaml) throws IOException {
    return ConfigFile.read(Files.writeString(folder.resolve("out.yaml"), yaml), List.of());
  }

  @Test
  void anOpenNfdStaysOpen() throws IOException {
    CommandResult result =
        convert(
            """
            authorizations { authorize { certfile any privileges { faces
 fib
 cs
 strategy-choice } } }
            rib { localhost_security { trust-anchor { type any } } }
            """);
    AccessPolicy access = read(result.out()).access();
    assertThat(access.localRegistration()).contains(TrustPolicy.ANYONE);
    assertThat(access.privileges()).containsOnlyKeys(Privilege.values());
    assertThat(access.privileges().values()).containsOnly(TrustPolicy.ANYONE);
  }

  @Test
  void aSecondPrivilegeOnALineIsNotGranted() throws IOException {
    CommandResult result =
        convert("authorizations { authorize { certfile any privileges { faces fib } } }");
    assertThat(read(result.out()).access().privileges()).containsOnlyKeys(Privilege.FACES);
    assertThat(result.err()).contains("faces fib", "not granted");
  }

  @Test
  void aLockedDownNfdStaysLocked() throws IOException {
    CommandResult result =
        convert(
            """
            authorizations {
              authorize { certfile keys/op.cert
                          privileges { faces
                                       cs } }
              authorize { certfile any
                          privileges { cs } }
            }
            rib { }
            """);
    assertThat(result.err()).isEmpty();
    assertThat(read(result.out()).access())
        .isEqualTo(
            new AccessPolicy(
                TrustPolicy.NOBODY,
                Optional.of(TrustPolicy.NOBODY),
                Optional.of(TrustPolicy.NOBODY),
                Map.of(
                    Privilege.FACES,
                    new TrustPolicy.Signers(List.of(operator)),
                    Privilege.CS,
                    TrustPolicy.ANYONE),
                Set.of()));
  }

  @Test
  void rulesAndAnchorsOfEveryKindAreCarriedOver() throws IOException {
    CommandResult result =
        convert(
            """
            tables { cs_unsolicited_policy admit-local }
            rib {
              readvertise_nlsr yes
              localhop_security {
                rule { id commands  for interest
                  filter { type name  regex ^<localhop><>{1,3}$ }
                  checker { type customized  sig-type rsa-sha256
                    key-locator { type name  name /ndn  relation is-strict-prefix-of } }
                  checker { type customized  sig-type sha256 } }
                rule { id "the keys"  for data
                  checker { type hierarchical }
                  checker { type customized  key-locator { type name  hyper-relation {
                    k-regex ^(<>*)<KEY><>{1,3}$  k-expand \\\\1  h-relation is-prefix-of
                    p-regex "^(<>*)$"  p-expand "\\\\1" } } } }
                trust-anchor { type file  file-name keys/op.cert }
                trust-anchor { type dir  dir keys }
                trust-anchor { type dir  dir keys  refresh 5m }
                trust-anchor { type base64  base64-string "%s" }
              }
            }
            """
                .formatted(Base64.getEncoder().encodeToString(operator.data().toBytes())));
    assertThat(result.err()).isEmpty();
    RouterConfig config = read(result.out());
    Rule.Checker hierarchical =
        new Rule.Checker(Set.of(SignatureType.ECDSA_SHA256), Rule.HIERARCHICAL);
    Rule commands =
        new Rule(
            "commands",
            SignedPacket.Kind.INTEREST,
            List.of(new Rule.Matching(new NamePattern("^<localhop><>{1,3}$"))),
            List.of(
                new Rule.Checker(
                    Set.of(SignatureType.RSA_SHA256),
                    new Rule.Related(Name.of("/ndn"), NameRelation.IS_STRICT_PREFIX_OF)),
                new Rule.Checker(Set.of(SignatureType.SHA256), Rule.ANY_KEY)));
    Rule keys =
        new Rule(
            "the keys", SignedPacket.Kind.DATA, List.of(), List.of(hierarchical, hierarchical));
    assertThat(config.access().remoteRegistration())
        .isEqualTo(
            new TrustPolicy.Chains(
                List.of(commands, keys),
                List.of(operator, operator, operator),
                List.of(new AnchorFiles(folder.resolve("keys"), Duration.ofMinutes(5)))));
    assertThat(config.readvertising().toNlsr()).containsExactly(Readvertising.Source.CLIENTS);
    assertThat(config.storing().unsolicited()).isEqualTo(StoreGate.Unsolicited.ADMIT_LOCAL);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rule { id x  for data }                                    | 'checker' is missing
          rule { id x  for data  filtre { } }                        | did you mean 'filter'
          rule { id x  for data  filter { type name  regex ^<a } }   | expected '>'
          trust-anchor { type folder }                               | 'folder'
          """)
  void aRuleThatIsNotUnderstoodIsAnError(String section, String message) throws IOException {
    CommandResult result = convert("rib {\nlocalhop_security { " + section + " } }");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("nfd.conf:2:", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          management: {remote-registration: {rules: []}}                              | 'anchors' is missing
          management: {local-registration: {anchors: {base64: AAAA}}}                 | not an NDN certificate
          management: {announcements: {anchors: keys, rules: {for: data}}}            | 'checker' is missing
          management: {authorizations: {certificate: keys/op.cert, privileges: face}} | did you mean 'faces'
          cache: {verify: {/a: off}}                                                  | say whom to trust
          readvertise: {nlsr: domain}                                                 | needs a 'network'
          readvertise: {hub: {identities: keys/op.cert}}                              | its private key is neither
          """)
  void aWrongConfigIsExplained(String yaml, String message) {
    assertThatThrownBy(() -> read(yaml))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
