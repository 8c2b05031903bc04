package cairn.tools.operations.nfdconf;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Reads the faces, routes and strategies that a start script sets with {@code nfdc}. NFD's own
 * config has no place for faces and routes. The script is never run.
 */
final class NfdcScript {
  private static final Splitter WORDS =
      Splitter.on(CharMatcher.whitespace())
          .omitEmptyStrings()
          .trimResults(CharMatcher.anyOf("'\""));

  /** The entries for {@code faces.peers}, by their address. */
  final Map<FaceUri, Map<String, Object>> peers = new LinkedHashMap<>();

  final List<Map<String, Object>> routes = new ArrayList<>();

  private final TranslationNotes notes;
  private final BiFunction<Name, String, Optional<String>> choose;
  private final Path file;
  private int line;

  /** {@code choose} sets a prefix's forwarding strategy, and says what it could not carry over. */
  NfdcScript(Path file, TranslationNotes notes, BiFunction<Name, String, Optional<String>> choose) {
    this.file = file;
    this.notes = notes;
    this.choose = choose;
  }

  void read() {
    StringBuilder joined = new StringBuilder();
    for (String text : TextFiles.read(file).lines().toList()) {
      line++;
      joined.append(text.replaceFirst("(^|\\s)#.*", "").strip());
      if (text.endsWith("\\") && !joined.isEmpty()) {
        joined.setCharAt(joined.length() - 1, ' ');
        continue;
      }
      Splitter.onPattern(";|&&|\\|\\|").split(joined).forEach(this::readCommand);
      joined.setLength(0);
    }
  }

  private void readCommand(String command) {
    List<String> words =
        WORDS
            .splitToStream(command.replaceFirst("\\s\\d?&?>.*", ""))
            .dropWhile(word -> !word.matches("(.*/)?nfdc"))
            .skip(1)
            .toList();
    if (words.isEmpty()) {
      return;
    }
    String setting = "nfdc " + String.join(" ", words);
    if (setting.matches(".*([$`]|\\{\\{).*")) {
      lose(setting, "it has a variable; write the value in its place");
      return;
    }
    List<String> rest = words.subList(Math.min(2, words.size()), words.size());
    try {
      switch (String.join(" ", words.subList(0, words.size() - rest.size()))) {
        case "face create" -> face(setting, arguments(rest, "remote", "persistency"));
        case "route add" -> route(setting, arguments(rest, "prefix", "nexthop"));
        case "strategy set" -> strategy(setting, arguments(rest, "prefix", "strategy"));
        case "face destroy" -> peers.keySet().removeIf(peer -> rest.contains(peer.toString()));
        default ->
            lose(setting, "only faces, routes and strategies go in the config; run it as before");
      }
    } catch (IllegalArgumentException e) {
      throw new InputException(file.toString(), line, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Parses arguments as nfdc does: each follows its name, except that the first two may omit it.
   */
  private static Map<String, String> arguments(List<String> words, String... positional) {
    Map<String, String> arguments = new LinkedHashMap<>();
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      if (word.equals("no-inherit") || word.equals("capture")) {
        arguments.put(word, "");
      } else if (word.matches("[a-z-]+") && !word.matches("permanent|persistent")) {
        checkArgument(i + 1 < words.size(), "%s has no value; add one", Words.quote(word));
        arguments.put(word, words.get(++i));
      } else {
        arguments.put(
            Stream.of(positional)
                .filter(name -> !arguments.containsKey(name))
                .findFirst()
                .orElse(word),
            word);
      }
    }
    return arguments;
  }

  private void face(String setting, Map<String, String> arguments) {
    Optional<FaceUri> peer = peerIn(setting, onInterface(take(arguments, "remote"), arguments));
    if (peer.isPresent()) {
      Map<String, Object> settings = new LinkedHashMap<>(Map.of("via", peer.get().toString()));
      arguments.remove("persistency");
      Optional.ofNullable(arguments.remove("mtu"))
          .filter(mtu -> !mtu.equals("auto") && peer.get().protocol() != Protocol.TCP)
          .map(mtu -> Values.integer(mtu, LinkFrame.MIN_MTU, Integer.MAX_VALUE))
          .ifPresent(mtu -> settings.put("mtu", Math.min(mtu, Tlv.MAX_PACKET_SIZE)));
      Optional.ofNullable(arguments.remove("reliability"))
          .ifPresent(flag -> settings.put("reliability", Values.flag(flag)));
      peers.put(peer.get(), settings);
      loseRest(setting, arguments);
    }
  }

  private void route(String setting, Map<String, String> arguments) {
    String prefix = Values.name(take(arguments, "prefix")).toString();
    Optional<FaceUri> peer = peerIn(setting, take(arguments, "nexthop"));
    if (peer.isPresent()) {
      String via = peer.get().toString();
      Map<String, Object> route =
          new LinkedHashMap<>(ImmutableMap.of("prefix", prefix, "via", via));
      Optional.ofNullable(arguments.remove("cost"))
          .ifPresent(cost -> route.put("cost", Values.integer(cost, 0, Integer.MAX_VALUE)));
      routes.removeIf(old -> prefix.equals(old.get("prefix")) && via.equals(old.get("via")));
      routes.add(route);
      loseRest(setting, arguments);
    }
  }

  private void strategy(String setting, Map<String, String> arguments) {
    choose
        .apply(Values.name(take(arguments, "prefix")), take(arguments, "strategy"))
        .ifPresent(reason -> lose(setting, reason));
  }

  /** The config has an Ethernet face's interface in its URI. */
  private static String onInterface(String remote, Map<String, String> arguments) {
    return remote.startsWith("ether://") && arguments.getOrDefault("local", "").startsWith("dev://")
        ? FaceUri.parse(remote)
            .withZone(take(arguments, "local").substring("dev://".length()))
            .toString()
        : remote;
  }

  private Optional<FaceUri> peerIn(String setting, String uri) {
    Optional<FaceUri> ethernet =
        peers.keySet().stream()
            .filter(
                peer ->
                    peer.protocol() == Protocol.ETHER
                        && uri.equalsIgnoreCase(
                            FaceUri.ethernet(peer.hostWithoutZone()).toString()))
            .findFirst();
    if (ethernet.isPresent()) {
      return ethernet;
    }
    if (!uri.matches("((udp|tcp)[46]?://|ether://.*%).*")) {
      lose(setting, "the config names a face by its udp://, tcp:// or ether:// address");
      return Optional.empty();
    }
    return Optional.of(FaceUri.parse(uri));
  }

  private static String take(Map<String, String> arguments, String name) {
    String value = arguments.remove(name);
    if (value == null) {
      throw new IllegalArgumentException("the " + name + " is missing; add it");
    }
    return value;
  }

  private void loseRest(String setting, Map<String, String> arguments) {
    if (!arguments.isEmpty()) {
      lose(setting, "it was carried over without " + String.join(", ", arguments.keySet()));
    }
  }

  private void lose(String setting, String reason) {
    notes.loseInScript(file.getFileName() + ":" + line + ": " + setting, reason);
  }
}
