package cairn.tools.operations.nfdconf;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.daemon.trust.NamePattern;
import cairn.forwarder.daemon.trust.NameRelation;
import cairn.forwarder.daemon.trust.Rule;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.google.common.collect.ImmutableMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Translates a section in the format of ndn-cxx's validator into a trust policy. Anything unknown
 * is an error, because leaving out part of a rule could let more packets through.
 */
final class ValidatorSection {
  static final String ANYONE = "anyone";
  static final String NOBODY = "off";

  private static final Pattern REFRESH = Pattern.compile("(\\d{1,9})([hms])");

  private ValidatorSection() {}

  static Object policyOf(InfoNode section) {
    section.allowOnly("rule", "trust-anchor");
    List<Object> rules = section.all("rule").stream().map(ValidatorSection::rule).toList();
    List<InfoNode> anchors = section.all("trust-anchor");
    if (anchors.stream()
        .anyMatch(anchor -> typeOf(anchor, "file", "base64", "dir", "any").equals("any"))) {
      return ANYONE;
    } else if (rules.isEmpty() || anchors.isEmpty()) {
      return NOBODY;
    }
    return ImmutableMap.of(
        "anchors", anchors.stream().map(ValidatorSection::anchor).toList(), "rules", rules);
  }

  private static String typeOf(InfoNode section, String... known) {
    return section.require("type").asOneOf(known);
  }

  private static Object anchor(InfoNode anchor) {
    String type = typeOf(anchor, "file", "base64", "dir");
    if (type.equals("base64")) {
      return ImmutableMap.of("base64", anchor.require("base64-string").value);
    }
    String key = type.equals("dir") ? "dir" : "file-name";
    anchor.allowOnly("type", key, "refresh");
    String path = anchor.require(key).asPath().toString();
    return anchor
        .find("refresh")
        .<Object>map(
            node -> ImmutableMap.of("path", path, "refresh", node.as(ValidatorSection::period)))
        .orElse(path);
  }

  /** ndn-cxx takes a refresh period of zero to mean one hour. */
  private static String period(String text) {
    Matcher period = REFRESH.matcher(text);
    checkArgument(period.matches(), "write a whole number and h, m or s");
    return Integer.parseInt(period.group(1)) == 0 ? "1h" : text.replace("m", "min");
  }

  private static Object rule(InfoNode rule) {
    rule.allowOnly("id", "for", "filter", "checker");
    Map<String, Object> out = new LinkedHashMap<>();
    out.put("id", rule.require("id").value);
    out.put("for", rule.require("for").asOneOf("interest", "data"));
    if (rule.find("filter").isPresent()) {
      out.put("filter", rule.all("filter").stream().map(ValidatorSection::condition).toList());
    }
    rule.require("checker");
    out.put("checker", rule.all("checker").stream().map(ValidatorSection::checker).toList());
    return out;
  }

  private static Object checker(InfoNode checker) {
    String type =
        checker
            .find("sig-type")
            .map(node -> node.asOneOf("ecdsa-sha256", "rsa-sha256", "sha256"))
            .orElse("ecdsa-sha256");
    if (typeOf(checker, "customized", "hierarchical").equals("hierarchical")) {
      checker.allowOnly("type", "sig-type");
      return ImmutableMap.of("sig-type", type, "key-locator", "hierarchical");
    }
    checker.allowOnly("type", "sig-type", "key-locator");
    if (type.equals("sha256") && checker.find("key-locator").isEmpty()) {
      return ImmutableMap.of("sig-type", type);
    }
    InfoNode locator = checker.require("key-locator");
    return ImmutableMap.of(
        "sig-type",
        type,
        "key-locator",
        locator.find("hyper-relation").isPresent() ? hyperRelation(locator) : condition(locator));
  }

  private static Object condition(InfoNode node) {
    node.require("type").asOneOf("name");
    if (node.find("regex").isPresent()) {
      node.allowOnly("type", "regex");
      return ImmutableMap.of("regex", node.require("regex").as(NamePattern::new).toString());
    }
    node.allowOnly("type", "name", "relation");
    return ImmutableMap.of(
        "name", node.require("name").as(Values::name).toString(),
        "relation", relation(node.require("relation")));
  }

  private static Object hyperRelation(InfoNode locator) {
    locator.allowOnly("type", "hyper-relation");
    InfoNode hyper = locator.require("hyper-relation");
    hyper.allowOnly("k-regex", "k-expand", "h-relation", "p-regex", "p-expand");
    Map<String, Object> out = new LinkedHashMap<>();
    putExtract(hyper, "k", out);
    out.put("h-relation", relation(hyper.require("h-relation")));
    putExtract(hyper, "p", out);
    return ImmutableMap.of("hyper-relation", out);
  }

  private static void putExtract(InfoNode hyper, String side, Map<String, Object> out) {
    NamePattern pattern = hyper.require(side + "-regex").as(NamePattern::new);
    out.put(side + "-regex", pattern.toString());
    out.put(
        side + "-expand",
        hyper.require(side + "-expand").as(text -> new Rule.Extract(pattern, text)).template());
  }

  private static String relation(InfoNode node) {
    return Words.of(node.as(text -> Values.choice(text, NameRelation.class)));
  }
}
