package cairn.tools.operations.nfdconf;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.daemon.config.ConfigFile;
import cairn.forwarder.daemon.config.PeerSettings;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.daemon.transport.FaceDefaults;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.packet.Name;
import cairn.tools.CommandResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FromNfdCommandTest {
  private static final String HUB =
      """
      general { user ndn }
      forwarder { default_hop_limit 32 }
      tables
      {
        cs_max_packets 500 ; a comment
        cs_policy priority_fifo
        strategy_choice
        {
          /      /localhost/nfd/strategy/best-route/v=5
          /sync  /localhost/nfd/strategy/multicast
          /ndn   /localhost/nfd/strategy/asf/%FD%04/probing-interval~30000/max-timeouts~5
        }
        network_region
        {
          /example/west
        }
      }
      face_system
      {
        unix { path "/tmp/a b;c.sock" }
        tcp { listen no }
        udp
        {
          port 7000
          enable_v6 no
          idle_timeout 60
          unicast_mtu 1420
          whitelist { ifname eth7 }
          novelty 3
        }
        ether { listen no whitelist { subnet 10.0.0.0/8 } }
      }
      authorizations { authorize { certfile any privileges { faces } } }
      rib { localhop_security { trust-anchor { type any } } }
      """;

  @TempDir Path folder;

  private CommandResult convert(String text) throws IOException {
    return CommandResult.cairn("from-nfd", Files.writeString(folder.resolve("nfd.conf"), text));
  }

  @Test
  void interfacesAreChosenByPatternsForUdpAndEthernetAlike() throws IOException {
    CommandResult result =
        convert(
"""
face_system {
  udp { enable_v6 no whitelist { * } blacklist { ifname wl* } }
  ether { mcast_group 01:00:5E:00:17:AB whitelist { ifname eth7 } }
}
authorizations { authorize { certfile any privileges { faces } } }
""");
    assertThat(result.err()).doesNotContain("face_system");
    assertThat(result.out().replaceAll("\\s+", " "))
        .contains("ethernet: '*'", "interface: '*' except: - wl* group: 224.0.23.170:56363");
    assertThat(
            ConfigFile.read(Files.writeString(folder.resolve("out.yaml"), result.out()), List.of())
                .listen())
        .map(Object::toString)
        .contains("ether://[01:00:5e:00:17:ab] on eth7");
  }

  @Test
  void aScriptsEthernetFaceKeepsItsInterfaceAndRoutes() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("init.sh"),
"""
nfdc face create remote ether://[02:00:00:00:00:0A] local dev://eth1 mtu 1400
nfdc route add /lab ether://[02:00:00:00:00:0A] cost 3
""");
    CommandResult result =
        CommandResult.cairn(
            "from-nfd", Files.writeString(folder.resolve("nfd.conf"), "face_system { }"), script);
    assertThat(result.err()).doesNotContain("init.sh");
    assertThat(result.out().replaceAll("\\s+", " "))
        .contains(
            "via: ether://[02:00:00:00:00:0a%eth1] mtu: 1400",
            "prefix: /lab via: ether://[02:00:00:00:00:0a%eth1] cost: 3");
  }

  private RouterConfig configFrom(String text) throws IOException {
    return ConfigFile.read(
        Files.writeString(folder.resolve("out.yaml"), convert(text).out()), List.of());
  }

  private CommandResult convertWithScript(String script) throws IOException {
    return CommandResult.cairn(
        "from-nfd",
        Files.writeString(folder.resolve("nfd.conf"), "tables { }"),
        Files.writeString(folder.resolve("init.sh"), script));
  }

  @Test
  void aStartScriptGivesFacesWithTheirReliabilityAndRoutes() throws IOException {
    CommandResult result =
        convertWithScript(
            """
            #!/bin/bash
            sleep 10; nfdc face destroy udp4://192.0.2.1:6363
            nfdc face create udp4://192.0.2.1:6363 persistency permanent \\
                mtu 1450 reliability on  # the hub
            sudo /usr/bin/nfdc face create remote "tcp://192.0.2.2" > /dev/null 2>&1
            nfdc route add /ndn udp4://192.0.2.1:6363 cost 10 capture
            nfdc strategy set /sync /localhost/nfd/strategy/multicast
            nfdc route add /other 300
            nfdc face create udp://$HOST
            """);
    RouterConfig config =
        ConfigFile.read(Files.writeString(folder.resolve("out.yaml"), result.out()), List.of());
    FaceUri hub = FaceUri.parse("udp4://192.0.2.1:6363");
    assertThat(config.peers())
        .containsOnly(
            Map.entry(hub, new PeerSettings(OptionalInt.of(1450), Optional.of(true))),
            Map.entry(FaceUri.parse("tcp://192.0.2.2"), PeerSettings.NONE));
    assertThat(config.routes())
        .containsExactly(new RouterConfig.StaticRoute(Name.of("/ndn"), hub, 10));
    assertThat(config.forwarding().strategies()).containsKey(Name.of("/sync"));
    assertThat(result.err().lines().filter(line -> line.contains("init.sh")))
        .satisfiesExactly(
            line -> assertThat(line).contains("init.sh:6:", "without capture"),
            line ->
                assertThat(line)
                    .contains("init.sh:8:", "by its udp://, tcp:// or ether:// address"),
            line -> assertThat(line).contains("init.sh:9:", "it has a variable"));
  }

  @Test
  void aBrokenCommandIsNamedByItsLine() throws IOException {
    CommandResult result =
        convertWithScript("\nnfdc face create udp://192.0.2.1 reliability maybe");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("init.sh:2: 'maybe' is neither true nor false");
  }

  private List<String> routesOf(CommandResult result) throws IOException {
    Path config = Files.writeString(folder.resolve("out.yaml"), result.out());
    return ConfigFile.read(config, List.of()).routes().stream()
        .map(route -> route.prefix() + " " + route.via())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "face create udp4://192.0.2.1 reliability enabled\nroute add /a udp4://192.0.2.1",
        "nfdc -f routes.batch",
        "nfdc --batch - < routes.batch",
        "nfdc -f - <<'END'\nroute add /a udp4://192.0.2.1\nEND",
        "$NFDC route add /a udp4://192.0.2.1",
        "N='sudo /usr/bin/nfdc'; export HUB=192.0.2.1\n$N route add /a \"udp4://${HUB}\"",
        "\"${NFDC:-nfdc}\" route add prefix /a nexthop udp4://192.0.2.1 &",
        "nfdc route add /a udp4://192.0.2.1 2>&1 | tee -a log",
        "echo nfdc route add /b udp4://192.0.2.1\r\nnfdc route add /a \\\r\n udp4://192.0.2.1\r\n",
        "nfdc -f routes.batch; nfdc route add /b udp4://192.0.2.2; nfdc face destroy udp4://192.0.2.2",
        "nfdc -f routes.batch; nfdc route add /b udp4://192.0.2.1; nfdc route remove /b udp4://192.0.2.1:6363",
      })
  void findsTheRouteHoweverTheScriptIsWritten(String script) throws IOException {
    Files.writeString(folder.resolve("routes.batch"), "# Ours.\nroute add /a udp4://192.0.2.1\n");
    CommandResult result = convertWithScript(script);
    assertThat(result.err()).isEmpty();
    assertThat(routesOf(result)).containsExactly("/a udp4://192.0.2.1:6363");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nfdc -f missing.batch",
        "echo 'route add /a udp4://192.0.2.1' | nfdc -f -",
        "H=192.0.2.1; for H in a b; do nfdc route add /a udp4://$H; done",
        "ID=$(nfdc face create udp4://192.0.2.1 | cut -d= -f2)",
        "ssh hub nfdc route add /a udp4://192.0.2.1",
        "route add default gw 192.0.2.1",
        ". ./more-routes.sh",
        "nfdc face destroy 300",
        "cs config capacity 5",
      })
  void listsTheCommandsThatItDoesNotUnderstand(String script) throws IOException {
    CommandResult result = convertWithScript(script);
    assertThat(result.err()).startsWith("not carried over: init.sh:1: ");
    assertThat(routesOf(result)).isEmpty();
  }

  @Test
  void listsAnUnknownKeyThatHasNoValue() throws IOException {
    assertThat(convert("tables { novelty }").err()).contains("tables.novelty");
  }

  @Test
  void carriesWhatCairnHas() throws IOException {
    RouterConfig config = configFrom(HUB);
    assertThat(config.listen())
        .map(Object::toString)
        .containsExactly(
            "udp4://0.0.0.0:7000", "unix:///tmp/a b;c.sock", "udp4://224.0.23.170:56363 on eth7");
    assertThat(config.faces())
        .isEqualTo(new FaceDefaults(Duration.ofMinutes(1), 1420, true, false, false));
    assertThat(config.cache().capacity()).isEqualTo(500);
    assertThat(config.cache().eviction().name()).isEqualTo("priority-fifo");
    assertThat(config.forwarding().strategies())
        .containsEntry(Name.of("/sync"), ForwardingSpec.MULTICAST)
        .hasSize(3);
    assertThat(config.forwarding().strategies().get(Name.of("/ndn")))
        .hasToString("{name: asf, probing-interval: 30000ms, max-timeouts: 5}");
    assertThat(config.forwarding().regions()).containsExactly(Name.of("/example/west"));
    assertThat(config.forwarding().hopLimit()).isEqualTo(32);
    assertThat(config.access().remoteRegistration()).isEqualTo(TrustPolicy.ANYONE);
  }

  @Test
  void listsTheRestByLine() throws IOException {
    assertThat(
            convert(HUB)
                .err()
                .lines()
                .map(
                    line ->
                        line.replaceFirst("not carried over: line (\\d+): ([^ :]+).*", "$1 $2")))
        .containsExactly("1 general.user", "29 face_system.udp.novelty", "31 face_system.ether");
  }

  @Test
  void opensNothingThatNfdDidNot() throws IOException {
    RouterConfig config =
        configFrom("tables {\n}\nrib { localhop_security { trust-anchor { type dir dir keys } } }");
    assertThat(config.listen()).isEmpty();
    assertThat(config.access().isOpenToOtherHosts()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      tables {                       | :1: 'tables' is never closed
      tables { cs_max_packets lots } | :1: tables.cs_max_packets: 'lots' is not a whole number
      }                              | :1: '}' has nothing to close
      tables "open                   | :1: a quote is never closed
      listen: {udp: x}               | none of NFD's sections
      """)
  void refusesABrokenFile(String text, String message) throws IOException {
    CommandResult result = convert(text);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(message).hasLineCount(1);
    assertThat(result.out()).isEmpty();
  }
}
