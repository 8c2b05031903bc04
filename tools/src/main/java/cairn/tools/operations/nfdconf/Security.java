package cairn.tools.operations.nfdconf;

import cairn.forwarder.daemon.management.security.Privilege;
import cairn.forwarder.util.input.Words;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/**
 * Translates {@code authorizations} and {@code rib} into {@code management} and {@code
 * readvertise}. Rights are always written out, because Cairn's defaults are stricter than an open
 * NFD and looser than a locked one.
 */
final class Security {
  private static final ImmutableList<String> PRIVILEGES =
      ImmutableList.of("faces", "fib", "cs", "strategy-choice");

  final Map<String, Object> management = new LinkedHashMap<>();
  final Map<String, Object> readvertise = new LinkedHashMap<>();
  private final TranslationNotes notes;

  Security(TranslationNotes notes) {
    this.notes = notes;
  }

  /** A file with neither section is only a fragment of a config, so Cairn's defaults apply. */
  void read(InfoNode root) {
    if (root.find("authorizations").isEmpty() && root.find("rib").isEmpty()) {
      return;
    }
    notes.take(root, "authorizations").ifPresent(this::authorizations);
    InfoNode rib = root.find("rib").orElseGet(() -> root.add("rib", 0));
    Object remote = policy(rib, "localhop_security");
    Object local = policy(rib, "localhost_security");
    Object announcements = policy(rib, "prefix_announcement_validation");
    if (!remote.equals(ValidatorSection.NOBODY)) {
      management.put("remote-registration", remote);
    }
    management.put("local-registration", local);
    management.put("announcements", announcements);
    if (notes.flag(rib, "readvertise_nlsr", false)) {
      readvertise.put("nlsr", "clients");
    }
    rib.find("auto_prefix_propagate").ifPresent(this::propagation);
  }

  /** An NFD validator that has no section refuses everything, and so does its translation. */
  private Object policy(InfoNode rib, String key) {
    return notes.take(rib, key).map(ValidatorSection::policyOf).orElse(ValidatorSection.NOBODY);
  }

  private void authorizations(InfoNode section) {
    section.allowOnly("authorize");
    List<Object> grants = new ArrayList<>();

    for (InfoNode grant : section.children) {
      InfoNode file = grant.require("certfile");
      InfoNode granted = grant.require("privileges");
      List<String> words =
          granted.children.stream()
              .map(node -> granted.oneOf(node.key, PRIVILEGES))
              .distinct()
              .collect(Collectors.toCollection(ArrayList::new));
      granted.children.stream()
          .filter(node -> !node.value.isEmpty())
          .forEach(
              node ->
                  notes.lose(
                      node,
                      "NFD ignores the second word, so it was not granted; put each privilege on a line of its own"));
      grant.children.stream()
          .filter(node -> node != file && node != granted)
          .forEach(node -> notes.lose(node, "Cairn has no such setting"));
      boolean isAnyone = file.value.equals("any");
      if (words.containsAll(PRIVILEGES)) {
        words.add(Words.of(Privilege.CONFIG));
      }
      grants.add(
          ImmutableMap.of(
              "certificate",
              isAnyone ? ValidatorSection.ANYONE : file.asPath().toString(),
              "privileges",
              words));
    }
    management.put("authorizations", grants);
  }

  private void propagation(InfoNode section) {
    Map<String, Object> hub = new LinkedHashMap<>();
    hub.put("identities", new ArrayList<>());
    notes.number(section, "cost", 0, Integer.MAX_VALUE).ifPresent(cost -> hub.put("cost", cost));
    notes
        .number(section, "timeout", 100, Integer.MAX_VALUE)
        .ifPresent(millis -> hub.put("timeout", millis + "ms"));
    notes
        .number(section, "refresh_interval", 1, TimeUnit.DAYS.toSeconds(3650))
        .ifPresent(seconds -> hub.put("refresh", seconds + "s"));
    readvertise.put("hub", hub);
    notes.lose(
        section,
        "NFD's identities are in its key chain; save each with 'ndnsec cert-dump -i NAME', and"
            + " list the files under readvertise.hub.identities");
  }
}
