package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.management.security.CommandGuard;
import cairn.forwarder.daemon.management.security.CommandSignature;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Scheduler;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Routes each management Interest to the command, dataset or notification stream that its name asks
 * for. The modules add those at the start. A command is decoded, checked against its {@link
 * Format}, and authorized by the {@link CommandGuard} before its module sees it.
 */
final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  /** How many components a name has up to its verb, as in {@code /localhost/nfd/rib/register}. */
  static final int VERB_LENGTH = 4;

  static final Name REMOTE_RIB = Commands.REMOTE.append("rib");

  private final Scheduler scheduler;
  private final ReplySigner replies;
  private final Datasets datasets;
  private final CommandLog log;
  private final CommandGuard guard;
  private final Map<Name, BiConsumer<Interest, Face>> verbs = new HashMap<>();

  /** The fields that a command must have, and those that it may. */
  record Format(Set<ControlField> required, Set<ControlField> optional, boolean enclosesData) {
    /** The format of a command that carries a Data in its ApplicationParameters. */
    static final Format ENCLOSED_DATA = new Format(Set.of(), Set.of(), true);

    static Format needs(ControlField... fields) {
      return new Format(Set.of(fields), Set.of(), false);
    }

    Format allows(ControlField... fields) {
      return new Format(required, Set.of(fields), false);
    }

    void check(ControlParameters given) {
      for (ControlField field : ControlField.values()) {
        boolean isValid =
            given.has(field)
                ? required.contains(field) || optional.contains(field)
                : !required.contains(field);
        if (!isValid) {
          throw new Refusal(
              ControlResponse.MALFORMED,
              Words.of(field) + (given.has(field) ? " is not allowed here" : " is missing"));
        }
      }
      Refusal.unless(
          !optional.contains(ControlField.MASK)
              || given.has(ControlField.MASK) == given.has(ControlField.FLAGS),
          ControlResponse.MALFORMED,
          "flags and mask go together");
    }
  }

  Dispatcher(Scheduler scheduler, ReplySigner replies, CommandGuard guard) {
    this.scheduler = scheduler;
    this.replies = replies;
    this.datasets = new Datasets(scheduler, replies);
    this.log = new CommandLog(scheduler, LOG::info);
    this.guard = guard;
  }

  /** Adds a command that finishes at once. The action returns the body of the response. */
  void command(String verb, Format format, Function<AuthorizedCommand, ControlParameters> action) {
    asyncCommand(verb, format, call -> call.reply().accept(ControlResponse.ok(action.apply(call))));
  }

  /** Adds a command that may finish later, and answers through {@link AuthorizedCommand#reply}. */
  void asyncCommand(String verb, Format format, Consumer<AuthorizedCommand> action) {
    verbs.put(
        Commands.local(verb),
        (interest, from) ->
            receiveCommand(
                verb, interest, from, format, call -> action.accept(log.watch(verb, call))));
  }

  /** Adds one of NFD's datasets, which any local face may read. */
  void dataset(String verb, Function<Name, TlvWriter> content) {
    addDataset(
        verb,
        (name, from) -> datasets.publish(name, Datasets.ANY_READER, content.apply(name).toBytes()));
  }

  /** Produces one of Cairn's listings, now or later, on the router's thread. */
  interface Listing {
    void produce(Name request, Face from, Consumer<byte[]> publish);
  }

  /** Adds one of Cairn's own datasets. It is privileged, and only the face that asked gets it. */
  void listing(String verb, Listing listing) {
    addDataset(
        verb,
        (name, from) -> {
          ControlResponse refusal = guard.checkListing(name, from);
          if (refusal == null) {
            listing.produce(name, from, content -> datasets.publish(name, from.id(), content));
          } else {
            datasets.refuse(name, refusal);
          }
        });
  }

  /**
   * Adds a dataset that may be huge, so its records are read only as its segments are asked for.
   */
  void streamedDataset(String verb, Supplier<Stream<byte[]>> records) {
    addDataset(verb, (name, from) -> datasets.publish(name, records.get()));
  }

  private void addDataset(String verb, BiConsumer<Name, Face> publisher) {
    verbs.put(
        Commands.local(verb), (interest, from) -> serveDataset(interest.name(), from, publisher));
  }

  NotificationStream stream(String verb) {
    NotificationStream stream = new NotificationStream(Commands.local(verb), scheduler, replies);
    verbs.put(Commands.local(verb), (interest, from) -> stream.serve(interest));
    return stream;
  }

  void receive(Interest interest, Face from) {
    Name name = interest.name();
    boolean isLocal = Commands.LOCAL.isPrefixOf(name) && from.isLocal();
    if (isLocal ? replies.serveCertificate(interest) : !isOpenToRemote(name)) {
      return;
    }
    BiConsumer<Interest, Face> verb = name.size() < VERB_LENGTH ? null : verbs.get(verbOf(name));
    Refusal.guard(
        response -> replies.respond(interest, response),
        () -> {
          if (verb == null) {
            throw new Refusal(ControlResponse.UNSUPPORTED, "there is no such command or dataset");
          }
          verb.accept(interest, from);
        });
  }

  private boolean isOpenToRemote(Name name) {
    return guard.access().isOpenToOtherHosts() && REMOTE_RIB.isPrefixOf(name);
  }

  private static Name verbOf(Name name) {
    return Commands.LOCAL
        .append(name.type(2), name.component(2))
        .append(name.type(3), name.component(3));
  }

  private void serveDataset(Name name, Face from, BiConsumer<Name, Face> publisher) {
    Refusal.guard(
        response -> datasets.refuse(name, response),
        () -> {
          Refusal.unless(
              Commands.LOCAL.isPrefixOf(name),
              ControlResponse.FORBIDDEN,
              "datasets are served on this host only");
          if (!datasets.serveSegment(name, from.id())) {
            Refusal.unless(Datasets.fits(name), ControlResponse.NAME_TOO_LONG, "name too long");
            publisher.accept(name, from);
          }
        });
  }

  private void receiveCommand(
      String verb,
      Interest interest,
      Face from,
      Format format,
      Consumer<AuthorizedCommand> action) {
    Name name = interest.name();
    ControlParameters parameters = new ControlParameters();
    if (!format.enclosesData()) {
      Refusal.unless(name.size() > VERB_LENGTH, ControlResponse.MALFORMED, "no parameters");
      parameters = ControlParameters.decode(name.component(VERB_LENGTH));
    }
    CommandSignature signature = CommandSignature.of(interest);
    if (signature == null) {
      throw new Refusal(ControlResponse.FORBIDDEN, "a command must be signed");
    }
    format.check(parameters);
    AuthorizedCommand call =
        new AuthorizedCommand(
            interest,
            parameters,
            from,
            guard.isConfined(name, from),
            answer -> replies.respond(interest, answer));
    Data announcement = format.enclosesData() ? Announcement.dataIn(interest) : null;
    guard.check(
        signature,
        isSelfService(verb, call, announcement),
        announcement,
        from,
        () -> Refusal.guard(call.reply(), () -> action.accept(call)),
        call.reply());
  }

  /** Whether a command changes only what any application may: its own face's options and routes. */
  private static boolean isSelfService(
      String verb, AuthorizedCommand call, @Nullable Data announcement) {
    if (call.faceId() != call.from().id()) {
      return false;
    }
    if (!verb.startsWith("rib/")) {
      return verb.equals("faces/update");
    }
    // A route under management's own prefixes would receive other users' commands.
    Name prefix = announcement == null ? call.prefix() : announcement.name();
    return !Commands.LOCAL.isPrefixOf(prefix) && !Commands.REMOTE.isPrefixOf(prefix);
  }
}
