package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.Name;
import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Who may sign which packets, as in ndn-cxx's validator configuration. The first rule that applies
 * to a packet decides.
 *
 * @param filters it applies if any of them matches, or if there are none
 * @param checkers the packet must pass one of them
 */
public record Rule(
    String id, SignedPacket.Kind kind, List<Filter> filters, List<Checker> checkers) {
  /** A condition on one name. */
  public sealed interface Filter {
    boolean matches(Name name);
  }

  /** A condition on a packet's name and its KeyLocator. */
  public sealed interface KeyCheck {
    boolean allows(SignedPacket packet);
  }

  /** Requires a name to match a pattern. As a key check, it tests the whole KeyLocator. */
  public record Matching(NamePattern pattern) implements Filter, KeyCheck {
    @Override
    public boolean matches(Name name) {
      return pattern.matches(name);
    }

    @Override
    public boolean allows(SignedPacket packet) {
      return matches(packet.keyLocator());
    }
  }

  /** Requires a relation to a fixed name. As a key check, it tests the signer's identity. */
  public record Related(Name name, NameRelation relation) implements Filter, KeyCheck {
    @Override
    public boolean matches(Name other) {
      return relation.holds(name, other);
    }

    @Override
    public boolean allows(SignedPacket packet) {
      return matches(packet.identity());
    }
  }

  /** The part of a name that a template picks from a pattern's groups. */
  public record Extract(NamePattern pattern, String template) {
    public Extract {
      pattern.checkTemplate(template);
    }

    Optional<Name> from(Name name) {
      return pattern.expand(name, template);
    }
  }

  /** Relates a part of the KeyLocator to a part of the packet's name. */
  public record HyperRelation(Extract ofKey, NameRelation relation, Extract ofPacket)
      implements KeyCheck {
    @Override
    public boolean allows(SignedPacket packet) {
      return ofKey
          .from(packet.keyLocator())
          .flatMap(key -> ofPacket.from(packet.name()).map(name -> relation.holds(key, name)))
          .orElse(false);
    }
  }

  /** Accepts a packet whose signature has one of these types, and whose key passes the check. */
  public record Checker(Set<SignatureType> types, KeyCheck key) {}

  public static final KeyCheck ANY_KEY = new Matching(new NamePattern("^"));

  /** A key signs only under its own identity. */
  public static final KeyCheck HIERARCHICAL =
      new HyperRelation(
          new Extract(new NamePattern("^(<>*)<KEY><>{1,3}$"), "\\1"),
          NameRelation.IS_PREFIX_OF,
          new Extract(new NamePattern("^(<>*)$"), "\\1"));

  /**
   * The rules of a policy that gives none: any certified key may sign commands, and Data must be
   * signed hierarchically.
   */
  public static final ImmutableList<Rule> USUAL =
      ImmutableList.of(
          forAll("commands", SignedPacket.Kind.INTEREST, ANY_KEY),
          forAll("hierarchy", SignedPacket.Kind.DATA, HIERARCHICAL));

  private static Rule forAll(String id, SignedPacket.Kind kind, KeyCheck key) {
    return new Rule(id, kind, List.of(), List.of(new Checker(SignatureType.BY_KEY, key)));
  }

  boolean appliesTo(SignedPacket packet) {
    return kind == packet.kind()
        && (filters.isEmpty() || filters.stream().anyMatch(each -> each.matches(packet.name())));
  }

  boolean allows(SignedPacket packet) {
    return checkers.stream()
        .anyMatch(each -> each.types().contains(packet.type()) && each.key().allows(packet));
  }
}
