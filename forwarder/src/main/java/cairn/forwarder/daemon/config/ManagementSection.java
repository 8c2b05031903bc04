package cairn.forwarder.daemon.config;

import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.management.security.Privilege;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads {@code management}: who may command the router. */
final class ManagementSection {
  private static final Keys KEYS =
      Keys.ofConfig("management")
          .key(
              "remote-registration",
              "`off`",
              "the trust policy for `rib` commands under `/localhop/nfd`")
          .key(
              "local-registration", "`anyone`", "the trust policy for those under `/localhost/nfd`")
          .key(
              "announcements",
              "as its command",
              "the trust policy for the Data in a `rib/announce`, and for what `self-learning` learns")
          .key(
              "authorizations", "anyone may give all", "a list of who may give the other commands");

  private static final Keys GRANT =
      Keys.ofConfig("management.authorizations[]")
          .key("certificate", Keys.NEEDED, "a certificate file, or `anyone`")
          .key(
              "privileges", Keys.NEEDED, "of `faces`, `fib`, `cs`, `strategy-choice` and `config`");

  private ManagementSection() {}

  static AccessPolicy read(YamlNode node, TrustSection trust) {
    YamlSection management = node.section(KEYS);
    AccessPolicy usual = AccessPolicy.USUAL;
    return new AccessPolicy(
        management
            .get("remote-registration")
            .map(trust::policyIn)
            .orElse(usual.remoteRegistration()),
        management.get("local-registration").map(trust::policyIn).orElse(usual.localRegistration()),
        management.get("announcements").map(trust::policyIn),
        management
            .get("authorizations")
            .map(list -> grantsIn(list, trust))
            .orElse(usual.privileges()));
  }

  private static Map<Privilege, TrustPolicy> grantsIn(YamlNode list, TrustSection trust) {
    Map<Privilege, TrustPolicy> grants = new EnumMap<>(Privilege.class);
    for (YamlNode item : list.items()) {
      YamlSection grant = item.section(GRANT);
      YamlNode file = grant.require("certificate");
      TrustPolicy holder =
          Words.normalise(file.text()).equals("anyone")
              ? TrustPolicy.ANYONE
              : new TrustPolicy.Signers(List.of(trust.certificateIn(file)));
      for (YamlNode privilege : grant.require("privileges").items()) {
        grants.merge(privilege.choice(Privilege.class), holder, ManagementSection::either);
      }
    }
    return grants;
  }

  private static TrustPolicy either(TrustPolicy one, TrustPolicy other) {
    return one instanceof TrustPolicy.Signers some && other instanceof TrustPolicy.Signers more
        ? new TrustPolicy.Signers(
            Stream.concat(some.certificates().stream(), more.certificates().stream()).toList())
        : TrustPolicy.ANYONE;
  }
}
