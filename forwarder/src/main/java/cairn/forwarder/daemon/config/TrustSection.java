package cairn.forwarder.daemon.config;

import cairn.forwarder.daemon.trust.AnchorFiles;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.NamePattern;
import cairn.forwarder.daemon.trust.NameRelation;
import cairn.forwarder.daemon.trust.Rule;
import cairn.forwarder.daemon.trust.SignatureType;
import cairn.forwarder.daemon.trust.SignedPacket;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a trust policy: a word, certificate files, or anchors with rules. */
final class TrustSection {
  private static final Duration MIN_REFRESH = Duration.ofSeconds(1);
  private static final Keys CHAINS =
      Keys.ofConfig("TRUST-POLICY")
          .key(
              "anchors",
              Keys.NEEDED,
              "a list of certificate files or folders; an item may also be a map with the keys of `anchors[]`")
          .key(
              "rules",
              "any certified key may sign commands, and Data under its own identity",
              "a list; the first that applies decides, and a packet that none applies to is refused");

  private static final Keys ANCHOR =
      Keys.ofConfig("TRUST-POLICY.anchors[]")
          .key("path", "a certificate file, or a folder of them")
          .key("refresh", "never", "how often `path` is read again")
          .key("base64", "the certificate itself, instead of `path`");

  private static final Keys RULE =
      Keys.ofConfig("TRUST-POLICY.rules[]")
          .key("id", "names the rule in refusals")
          .key("for", Keys.NEEDED, "`interest` or `data`")
          .key("filter", "every name", "which names it applies to; of a list, any one will do")
          .key(
              "checker",
              Keys.NEEDED,
              "`hierarchical`, or what the signature must be; of a list, any one will do");

  private static final Keys FILTER =
      Keys.ofConfig("TRUST-POLICY.rules[].filter")
          .key("regex", "an NDN regular expression")
          .key("name", "a name, instead of `regex`")
          .key(
              "relation",
              "of `name` to the name in question: `equal`, `is-prefix-of` or `is-strict-prefix-of`");

  private static final Keys CHECKER =
      Keys.ofConfig("TRUST-POLICY.rules[].checker")
          .key(
              "sig-type",
              "all but `sha256`",
              "of `ecdsa-sha256`, `rsa-sha256`, `ed25519` and `sha256`")
          .key(
              "key-locator",
              "any key",
              "`hierarchical` (a key signs only under its identity), or what the signer must be");

  private static final Keys LOCATOR =
      Keys.ofConfig("TRUST-POLICY.rules[].checker.key-locator")
          .and(FILTER.all())
          .key(
              "hyper-relation",
              "instead, a relation between parts of the key's name and the packet's");

  private static final Keys HYPER =
      Keys.ofConfig("TRUST-POLICY.rules[].checker.key-locator.hyper-relation")
          .key("k-regex", Keys.NEEDED, "matches the key's name")
          .key("k-expand", Keys.NEEDED, "the part of it to compare, from that match's groups")
          .key("h-relation", Keys.NEEDED, "of the key's part to the packet's, as `relation`")
          .key("p-regex", Keys.NEEDED, "matches the packet's name")
          .key("p-expand", Keys.NEEDED, "the part of it to compare");

  private final List<String> warnings;

  TrustSection(List<String> warnings) {
    this.warnings = warnings;
  }

  TrustPolicy policyIn(YamlNode node) {
    if (node.isMap()) {
      return chainsIn(node.section(CHAINS));
    }
    List<YamlNode> items = node.items();
    String word = items.size() == 1 ? Words.normalise(items.get(0).text()) : "";
    if (List.of("off", "no", "false").contains(word)) {
      return TrustPolicy.NOBODY;
    } else if (word.equals("anyone")) {
      return TrustPolicy.ANYONE;
    }
    for (YamlNode item : items) {
      if (!Files.exists(item.path())) {
        throw item.error(
            "no such file: "
                + item.path()
                + "; write 'off', 'anyone', or certificate files; for chains, {anchors: FILE}");
      }
    }
    return new TrustPolicy.Signers(items.stream().map(this::certificateIn).toList());
  }

  Certificate certificateIn(YamlNode file) {
    Certificate certificate = Certificate.read(file.existingFile());
    if (!certificate.validity().includes(System.currentTimeMillis())) {
      warnings.add("the certificate in " + file.path() + " is not valid now");
    }
    return certificate;
  }

  private TrustPolicy chainsIn(YamlSection policy) {
    List<Certificate> anchors = new ArrayList<>();
    List<AnchorFiles> refreshed = new ArrayList<>();
    if (policy.items("anchors").isEmpty()) {
      throw policy.require("anchors").error("name a certificate file or a folder of them");
    }
    for (YamlNode anchor : policy.items("anchors")) {
      if (!anchor.isMap()) {
        anchors.addAll(anchorsAt(anchor));
        continue;
      }
      YamlSection keys = anchor.section(ANCHOR);
      if (keys.get("base64").isPresent()) {
        anchors.add(
            anchor.section(ANCHOR.only("base64")).require("base64").as(TrustSection::decode));
      } else if (keys.get("refresh").isEmpty()) {
        anchors.addAll(anchorsAt(keys.require("path")));
      } else {
        Path path = keys.require("path").path();
        AnchorFiles.read(path, warnings::add);
        refreshed.add(
            new AnchorFiles(path, keys.require("refresh").durationOfAtLeast(MIN_REFRESH)));
      }
    }
    List<Rule> rules =
        policy.get("rules").isEmpty()
            ? Rule.USUAL
            : policy.items("rules").stream().map(TrustSection::ruleIn).toList();
    return new TrustPolicy.Chains(rules, List.copyOf(anchors), List.copyOf(refreshed));
  }

  /**
   * A missing anchor is only a warning, as in NFD. The router then refuses what that anchor
   * certifies.
   */
  private List<Certificate> anchorsAt(YamlNode node) {
    if (Files.isRegularFile(node.path())) {
      return List.of(certificateIn(node));
    }
    List<Certificate> found = AnchorFiles.read(node.path(), warnings::add);
    if (found.isEmpty() && Files.isDirectory(node.path())) {
      warnings.add("there is no trust anchor in " + node.path());
    }
    return found;
  }

  private static Certificate decode(String base64) {
    try {
      return Certificate.of(Data.decode(Base64.getMimeDecoder().decode(base64)));
    } catch (MalformedPacketException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "not an NDN certificate (" + e.getMessage() + "); paste what 'ndnsec cert-dump' prints",
          e);
    }
  }

  private static Rule ruleIn(YamlNode node) {
    YamlSection rule = node.section(RULE);
    if (rule.items("checker").isEmpty()) {
      throw rule.require("checker").error("a rule needs a checker, such as 'hierarchical'");
    }
    return new Rule(
        rule.get("id").map(YamlNode::text).orElse("on line " + node.line()),
        rule.require("for").choice(SignedPacket.Kind.class),
        rule.items("filter").stream().map(TrustSection::filterIn).toList(),
        rule.items("checker").stream().map(TrustSection::checkerIn).toList());
  }

  private static Rule.Filter filterIn(YamlNode node) {
    return node.section(FILTER).get("regex").isPresent() ? matchingIn(node) : relatedIn(node);
  }

  private static Rule.Matching matchingIn(YamlNode node) {
    return new Rule.Matching(
        node.section(FILTER.only("regex")).require("regex").as(NamePattern::new));
  }

  private static Rule.Related relatedIn(YamlNode node) {
    YamlSection keys = node.section(FILTER.only("name", "relation"));
    return new Rule.Related(
        keys.require("name").name(), keys.require("relation").choice(NameRelation.class));
  }

  private static Rule.Checker checkerIn(YamlNode node) {
    if (!node.isMap()) {
      return new Rule.Checker(SignatureType.BY_KEY, keyCheckIn(node));
    }
    YamlSection checker = node.section(CHECKER);
    Set<SignatureType> types =
        checker.items("sig-type").stream()
            .map(type -> type.choice(SignatureType.class))
            .collect(Collectors.toUnmodifiableSet());
    return new Rule.Checker(
        types.isEmpty() ? SignatureType.BY_KEY : types,
        checker.get("key-locator").map(TrustSection::keyCheckIn).orElse(Rule.ANY_KEY));
  }

  private static Rule.KeyCheck keyCheckIn(YamlNode node) {
    if (!node.isMap()) {
      if (!Words.normalise(node.text()).equals("hierarchical")) {
        throw node.error(Words.unknown("check", node.text(), List.of("hierarchical")));
      }
      return Rule.HIERARCHICAL;
    }
    YamlSection keys = node.section(LOCATOR);
    if (keys.get("hyper-relation").isEmpty()) {
      return keys.get("regex").isPresent() ? matchingIn(node) : relatedIn(node);
    }
    YamlSection hyper =
        node.section(LOCATOR.only("hyper-relation")).require("hyper-relation").section(HYPER);
    return new Rule.HyperRelation(
        extractIn(hyper, "k"),
        hyper.require("h-relation").choice(NameRelation.class),
        extractIn(hyper, "p"));
  }

  private static Rule.Extract extractIn(YamlSection hyper, String side) {
    NamePattern pattern = hyper.require(side + "-regex").as(NamePattern::new);
    return hyper.require(side + "-expand").as(template -> new Rule.Extract(pattern, template));
  }
}
