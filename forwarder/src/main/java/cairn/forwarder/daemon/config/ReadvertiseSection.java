package cairn.forwarder.daemon.config;

import cairn.forwarder.daemon.readvertise.Readvertising;
import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/** Reads {@code readvertise}: which prefixes are passed on to NLSR and to a hub. */
final class ReadvertiseSection {
  private static final int HUB_COST = 15;
  private static final Duration HUB_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration HUB_REFRESH = Duration.ofSeconds(25);
  private static final Duration MIN_TIME = Duration.ofMillis(100);
  private static final Keys KEYS =
      Keys.ofConfig("readvertise")
          .key("nlsr", "what is registered with the NLSR on this host: `clients`, `domain` or both")
          .key(
              "hub",
              "registers this host's identities at the router that `/localhop/nfd` is routed to");

  private static final Keys HUB =
      Keys.ofConfig("readvertise.hub")
          .key("identities", Keys.NEEDED, "certificate files, whose private keys sign the commands")
          .key("cost", "15", "of the routes at the hub")
          .key("timeout", "`10s`", "for each command")
          .key("refresh", "`25s`", "the time between registrations");

  private ReadvertiseSection() {}

  static Readvertising read(YamlNode node, boolean isInDomain) {
    YamlSection section = node.section(KEYS);
    Set<Readvertising.Source> toNlsr = EnumSet.noneOf(Readvertising.Source.class);
    section.items("nlsr").forEach(item -> toNlsr.add(item.choice(Readvertising.Source.class)));
    if (toNlsr.contains(Readvertising.Source.DOMAIN) && !isInDomain) {
      throw section.require("nlsr").error("'domain' needs a 'network'; add one, or remove it");
    }
    return new Readvertising(toNlsr, section.get("hub").map(ReadvertiseSection::hubIn));
  }

  private static Readvertising.Hub hubIn(YamlNode node) {
    YamlSection hub = node.section(HUB);
    return new Readvertising.Hub(
        hub.require("identities").items().stream()
            .map(file -> Identity.read(file.existingFile()))
            .toList(),
        hub.get("cost").map(cost -> cost.integer(0, Integer.MAX_VALUE)).orElse(HUB_COST),
        new Readvertising.Timing(
            timeIn(hub, "timeout").orElse(HUB_TIMEOUT),
            timeIn(hub, "refresh").orElse(HUB_REFRESH)));
  }

  private static Optional<Duration> timeIn(YamlSection hub, String key) {
    return hub.get(key).map(node -> node.durationOfAtLeast(MIN_TIME));
  }
}
