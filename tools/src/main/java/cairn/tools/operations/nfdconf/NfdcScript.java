package cairn.tools.operations.nfdconf;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.FaceUri.Protocol;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.operations.nfdconf.ShellScript.Command;
import com.google.common.collect.ImmutableMap;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads the faces, routes and strategies that a start script or a batch file sets with {@code
 * nfdc}. NFD's own config has no place for faces and routes. The script is never run, and each
 * command that is not understood is reported.
 */
final class NfdcScript {
  /** What may stand before the program that a command runs. */
  private static final Pattern WRAPPER =
      Pattern.compile("sudo|env|exec|command|nohup|timeout|-\\w+|\\d+s?|\\w+=[^$`]*");

  private static final Pattern PROGRAM = Pattern.compile("(.*/)?nfdc");

  /** How nfdc's commands start. Linux has a {@code route} too, whose third word is not a name. */
  private static final Pattern NFDC_COMMAND =
      Pattern.compile("(face|strategy|cs) .*|route \\w+ (/|ndn:|prefix |nexthop |\\$).*");

  /** Commands that cannot change the router. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(sleep|echo|printf|set|exit|true|:|tee|logger|grep|fi|done|esac|})( [^`(]*)?");

  /** The entries for {@code faces.peers}, by their address. */
  final Map<FaceUri, Map<String, Object>> peers = new LinkedHashMap<>();

  final List<Map<String, Object>> routes = new ArrayList<>();

  private final TranslationNotes notes;
  private final BiFunction<Name, String, Optional<String>> choose;
  private final Consumer<Name> unset;
  private Command command;
  private String hereDocumentEnd = "";
  private boolean isInBatchFile;

  /**
   * {@code choose} sets a prefix's forwarding strategy, and says what it could not carry over.
   * {@code unset} takes it away again.
   */
  NfdcScript(
      Path file,
      TranslationNotes notes,
      BiFunction<Name, String, Optional<String>> choose,
      Consumer<Name> unset) {
    this.command = new Command(file, 0, List.of());
    this.notes = notes;
    this.choose = choose;
    this.unset = unset;
  }

  void read() {
    ShellScript.read(command.file(), this::readCommand);
  }

  /** A variable of unknown value counts as nfdc, if one of nfdc's commands follows it. */
  private void readCommand(Command next) {
    command = next;
    List<String> words = next.words().stream().dropWhile(WRAPPER.asMatchPredicate()).toList();
    String text = String.join(" ", words);
    String program = words.isEmpty() ? "" : words.get(0);
    List<String> rest = after(1, words);
    if (NFDC_COMMAND.matcher(text).matches()) {
      readNfdc(words);
    } else if (PROGRAM.matcher(program).matches()
        || (program.startsWith("$") && NFDC_COMMAND.matcher(String.join(" ", rest)).matches())) {
      readNfdc(rest);
    } else if (program.matches("if|elif|while|until|for|case|function|\\w+\\(\\)\\{?")) {
      lose("conditions, loops and functions are not followed; the commands in it were read once");
    } else if (!HARMLESS.matcher(text).matches()
        && !(program.equals(hereDocumentEnd) && !text.isEmpty())) {
      lose("it is not an nfdc command that can be read; run it as before if it is needed");
    }
  }

  private static List<String> after(int count, List<String> words) {
    return words.subList(Math.min(count, words.size()), words.size());
  }

  private void readNfdc(List<String> words) {
    if (String.join(" ", words).matches(".*([$`]|\\{\\{).*")) {
      lose("it has a variable; write the value in its place");
      return;
    }
    if (words.size() > 1 && words.get(0).matches("-f|--batch") && !isInBatchFile) {
      readBatch(after(1, words));
      return;
    }
    List<String> rest = after(2, words);
    try {
      switch (String.join(" ", words.subList(0, words.size() - rest.size()))) {
        case "face create" -> face(arguments(rest, "remote", "persistency"));
        case "face destroy" ->
            peerIn(take(arguments(rest, "face"), "face")).ifPresent(this::destroy);
        case "route add" -> route(arguments(rest, "prefix", "nexthop"));
        case "route remove" -> removeRoute(arguments(rest, "prefix", "nexthop"));
        case "strategy set" -> strategy(arguments(rest, "prefix", "strategy"));
        case "strategy unset" ->
            unset.accept(Values.name(take(arguments(rest, "prefix"), "prefix")));
        default -> lose("only faces, routes and strategies go in the config; run it as before");
      }
    } catch (IllegalArgumentException e) {
      throw new InputException(
          command.file().toString(), command.line(), String.valueOf(e.getMessage()));
    }
  }

  /** Reads what follows {@code nfdc -f}. A relative path starts at the script's folder. */
  private void readBatch(List<String> words) {
    String last = words.get(words.size() - 1);
    if (words.contains("<<") || words.contains("<<-")) {
      // The batch is on the script's next lines, which are read like any others.
      hereDocumentEnd = last;
      return;
    }
    File batch =
        new File(last).isAbsolute()
            ? new File(last)
            : new File(command.file().toFile().getParent(), last);
    if (!batch.isFile() || !batch.canRead()) {
      lose("its batch cannot be read; put those commands in a file beside the script");
      return;
    }
    isInBatchFile = true;
    ShellScript.read(batch.toPath(), this::readCommand);
    isInBatchFile = false;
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

  private void face(Map<String, String> arguments) {
    Optional<FaceUri> peer = peerIn(onInterface(take(arguments, "remote"), arguments));
    if (peer.isPresent()) {
      Map<String, Object> settings = new LinkedHashMap<>(Map.of("via", peer.get().toString()));
      arguments.remove("persistency");
      Optional.ofNullable(arguments.remove("mtu"))
          .filter(mtu -> !mtu.equals("auto") && peer.get().protocol() != Protocol.TCP)
          .map(mtu -> Values.integer(mtu, LinkFrame.MIN_MTU, Integer.MAX_VALUE))
          .ifPresent(mtu -> settings.put("mtu", Math.min(mtu, Tlv.MAX_PACKET_SIZE)));
      Optional.ofNullable(arguments.remove("reliability"))
          .ifPresent(flag -> settings.put("reliability", isOn(flag)));
      peers.put(peer.get(), settings);
      loseRest(arguments);
    }
  }

  private void route(Map<String, String> arguments) {
    String prefix = Values.name(take(arguments, "prefix")).toString();
    Optional<FaceUri> peer = peerIn(take(arguments, "nexthop"));
    if (peer.isPresent()) {
      String via = peer.get().toString();
      Map<String, Object> route =
          new LinkedHashMap<>(ImmutableMap.of("prefix", prefix, "via", via));
      Optional.ofNullable(arguments.remove("cost"))
          .ifPresent(cost -> route.put("cost", Values.integer(cost, 0, Integer.MAX_VALUE)));
      removeRoute(prefix, peer.get());
      routes.add(route);
      loseRest(arguments);
    }
  }

  private void removeRoute(Map<String, String> arguments) {
    String prefix = Values.name(take(arguments, "prefix")).toString();
    peerIn(take(arguments, "nexthop")).ifPresent(peer -> removeRoute(prefix, peer));
    loseRest(arguments);
  }

  private void removeRoute(String prefix, FaceUri peer) {
    routes.removeIf(
        old -> prefix.equals(old.get("prefix")) && peer.toString().equals(old.get("via")));
  }

  private void destroy(FaceUri peer) {
    peers.remove(peer);
    routes.removeIf(old -> peer.toString().equals(old.get("via")));
  }

  private static boolean isOn(String flag) {
    return switch (flag) {
      case "enabled", "1" -> true;
      case "disabled", "0" -> false;
      default -> Values.flag(flag);
    };
  }

  private void strategy(Map<String, String> arguments) {
    choose
        .apply(Values.name(take(arguments, "prefix")), take(arguments, "strategy"))
        .ifPresent(this::lose);
  }

  /** The config has an Ethernet face's interface in its URI. */
  private static String onInterface(String remote, Map<String, String> arguments) {
    return remote.startsWith("ether://") && arguments.getOrDefault("local", "").startsWith("dev://")
        ? FaceUri.parse(remote)
            .withZone(take(arguments, "local").substring("dev://".length()))
            .toString()
        : remote;
  }

  private Optional<FaceUri> peerIn(String uri) {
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
      lose("the config names a face by its udp://, tcp:// or ether:// address");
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

  private void loseRest(Map<String, String> arguments) {
    if (!arguments.isEmpty()) {
      lose("it was carried over without " + String.join(", ", arguments.keySet()));
    }
  }

  private void lose(String reason) {
    notes.loseInScript(
        command.file().getFileName()
            + ":"
            + command.line()
            + ": "
            + String.join(" ", command.words()),
        reason);
  }
}
