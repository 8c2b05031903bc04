package cairn.forwarder.daemon.config;

import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.management.security.Privilege;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
              "local-registration",
              "its own face for any application, and every face for operators",
              "the trust policy for those under `/localhost/nfd`, whichever face they name")
          .key(
              "announcements",
              "as its command",
              "the trust policy for the Data in a `rib/announce`, and for what `self-learning` learns")
          .key(
              "authorizations",
              "operators have every privilege",
              "the whole list of who may give the other commands");

  private static final Keys GRANT =
      Keys.ofConfig("management.authorizations[]")
          .key(
              "certificate",
              Keys.NEEDED,
              "a certificate file; `operators` for root, the router's user and its group on the Unix socket; or `anyone` on this host")
          .key(
              "privileges", Keys.NEEDED, "of `faces`, `fib`, `cs`, `strategy-choice` and `config`");

  private ManagementSection() {}

  static AccessPolicy read(YamlNode node, TrustSection trust) {
    YamlSection management = node.section(KEYS);
    AccessPolicy defaults = AccessPolicy.DEFAULT;
    Map<Privilege, TrustPolicy> bySignature = new EnumMap<>(Privilege.class);
    Set<Privilege> ofOperators = EnumSet.noneOf(Privilege.class);
    for (YamlNode item : management.items("authorizations")) {
      YamlSection grant = item.section(GRANT);
      YamlNode holder = grant.require("certificate");
      List<Privilege> granted =
          grant.require("privileges").items().stream()
              .map(each -> each.choice(Privilege.class))
              .toList();
      String word = Words.normalise(holder.text());
      if (word.equals("operators")) {
        ofOperators.addAll(granted);
      } else {
        TrustPolicy signers =
            word.equals("anyone")
                ? TrustPolicy.ANYONE
                : new TrustPolicy.Signers(List.of(trust.certificateIn(holder)));
        granted.forEach(each -> bySignature.merge(each, signers, ManagementSection::either));
      }
    }
    return new AccessPolicy(
        management
            .get("remote-registration")
            .map(trust::policyIn)
            .orElse(defaults.remoteRegistration()),
        management.get("local-registration").map(trust::policyIn),
        management.get("announcements").map(trust::policyIn),
        bySignature,
        management.get("authorizations").isPresent() ? ofOperators : defaults.operatorPrivileges());
  }

  private static TrustPolicy either(TrustPolicy one, TrustPolicy other) {
    return one instanceof TrustPolicy.Signers some && other instanceof TrustPolicy.Signers more
        ? new TrustPolicy.Signers(
            Stream.concat(some.certificates().stream(), more.certificates().stream()).toList())
        : TrustPolicy.ANYONE;
  }
}
