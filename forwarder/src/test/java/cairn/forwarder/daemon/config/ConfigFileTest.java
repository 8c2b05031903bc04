package cairn.forwarder.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.bench.Plugins;
import cairn.forwarder.caching.EvictionType;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.caching.StrategyType;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.management.security.Privilege;
import cairn.forwarder.daemon.readvertise.Readvertising;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.SigningKey;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.daemon.trust.Validity;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Limit;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.YamlNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each section of a router's config means, and how a mistake in it is reported. */
class ConfigFileTest {
  private static final Plugin INSTALLED =
      new Plugin() {
        @Override
        public List<StrategyType> strategies() {
          return List.of(
              StrategyType.of("lce", "stores all", context -> delivery -> true),
              StrategyType.of("none", "stores nothing", context -> delivery -> false));
        }

        @Override
        public List<EvictionType> evictions() {
          return List.of(Plugins.LRU);
        }
      };

  @TempDir Path folder;

  private RouterConfig read(String yaml) {
    return ConfigFile.read(
        YamlNode.parse(yaml, "r.yaml", folder),
        folders -> Catalogue.load(folders, INSTALLED),
        List.of());
  }

  private List<String> sockets(String yaml) {
    return read(yaml).listen().stream().map(Object::toString).toList();
  }

  private Certificate saveCertificate(String file, long notAfter) throws IOException {
    Data data = new SigningKey(Name.of("/" + file), 1).certificate(new Validity(0, notAfter));
    Files.write(folder.resolve(file), data.toBytes());
    return Certificate.of(data);
  }

  @Test
  void anEmptyFileServesOnlyThisHostAndObeysOnlyOperators() {
    RouterConfig config = read("");
    assertThat(sockets("")).hasSize(3).startsWith("udp4://127.0.0.1:6363", "tcp4://127.0.0.1:6363");
    assertThat(config.access().operatorPrivileges()).containsOnly(Privilege.values());
    assertThat(config.access().privileges()).isEmpty();
    assertThat(config.access().isOpenToOtherHosts()).isFalse();
    assertThat(config.monitor()).isEmpty();
    assertThat(config.readvertising()).isEqualTo(Readvertising.NONE);
    assertThat(config.warnings()).isEmpty();
  }

  @Test
  void onlyTheNamedSocketsOpenAndAWildcardCoversItsAddresses() {
    assertThat(sockets("listen: {}")).isEmpty();
    assertThat(sockets("listen: {unix: a.sock, websocket: 127.0.0.1}"))
        .containsExactly("unix://" + folder.resolve("a.sock"), "ws://127.0.0.1:9696");
    assertThat(sockets("listen: {udp: [127.0.0.1, 0.0.0.0, '127.0.0.1:7000']}"))
        .containsExactly("udp4://0.0.0.0:6363", "udp4://127.0.0.1:7000");
    assertThat(sockets("listen: {tcp: [0.0.0.0, '[::]']}")).containsExactly("tcp6://[::]:6363");
  }

  @Test
  void keysMayHaveAnyCaseAndEitherSeparator() {
    RouterConfig config =
        read(
            """
        Faces: {Idle_Timeout: 90s, MTU: 1400}
        cache: {capacity: 7, prefixes: {/Video: NONE}}
        forwarding: {hop_limit: 9, regions: [/campus]}
        limits: {pit-size: 1MiB}
        routes: [{prefix: /a, via: 'udp://192.0.2.1', cost: 3}]
        """);
    assertThat(config.faces().idleTimeout()).isEqualTo(Duration.ofSeconds(90));
    assertThat(config.faces().datagramMtu()).isEqualTo(1400);
    assertThat(config.cache().capacity()).isEqualTo(7);
    assertThat(config.cache().strategies().get(Name.ROOT)).hasToString("lce");
    assertThat(config.cache().strategies().get(Name.of("/Video"))).hasToString("none");
    assertThat(config.forwarding().hopLimit()).isEqualTo(9);
    assertThat(config.forwarding().regions()).containsExactly(Name.of("/campus"));
    assertThat(config.limits()).isEqualTo(Map.of(Limit.PIT_SIZE, 1L << 20));
    assertThat(config.routes())
        .containsExactly(
            new RouterConfig.StaticRoute(Name.of("/a"), FaceUri.parse("udp://192.0.2.1:6363"), 3));
  }

  @Test
  void authorizationsAddUpByPrivilege() throws IOException {
    Certificate alice = saveCertificate("alice", 1L << 42);
    Certificate bob = saveCertificate("bob", 1L << 42);
    AccessPolicy access =
        read("""
        management:
          authorizations:
            - {certificate: operators, privileges: [config]}
            - {certificate: alice, privileges: [cs, faces]}
            - {certificate: bob, privileges: [cs]}
            - {certificate: anyone, privileges: [faces]}
        """)
            .access();
    assertThat(access.operatorPrivileges()).containsExactly(Privilege.CONFIG);
    assertThat(access.privileges())
        .isEqualTo(
            Map.of(
                Privilege.CS,
                new TrustPolicy.Signers(List.of(alice, bob)),
                Privilege.FACES,
                TrustPolicy.ANYONE));
  }

  @Test
  void operatorsLoseTheirPrivilegesOnlyToAListThatLeavesThemOut() {
    assertThat(read("management: {remote-registration: anyone}").access().operatorPrivileges())
        .containsOnly(Privilege.values());
    assertThat(read("management: {authorizations: []}").access().operatorPrivileges()).isEmpty();
  }

  @Test
  void anExpiredCertificateIsOnlyAWarning() throws IOException {
    saveCertificate("old", 1000);
    assertThat(read("management: {remote-registration: [old]}").warnings())
        .singleElement()
        .asString()
        .contains("old is not valid now");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      lisen: {}                                        | did you mean 'listen'?
      listen: {udp: '127.0.0.1:0'}                     | from 1 to 65535
      faces: {mtu: 10}                                 | too small
      forwarding: {strategy: multicast, prefixes: {/: multicast}} | already has a strategy
      cache: {verify: {/a: off}}                       | say whom to trust
      cache: {disk: {size: 1GB}}                       | 'path' is missing
      cache: {disk: {path: a, size: 9TB}}              | the most is 8796093022208
      cache: {disk: {path: a, size: 8.1TiB}}           | the most is 8796093022208
      readvertise: {nlsr: domain}                      | needs a 'network'
      management: {authorizations: [{certificate: nobody.cert, privileges: [cs]}]} | no such file
      {limits: {routes: 1}, routes: [{prefix: /a, via: 'udp://h'}, {prefix: /b, via: 'udp://h'}]} | limits.routes
      """)
  void aMistakeIsReportedWithItsLine(String yaml, String cause) {
    assertThatThrownBy(() -> read("# a comment\n" + yaml))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("r.yaml:2: ")
        .hasMessageContaining(cause);
  }
}
