package cairn.forwarder.domain.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.base.Splitter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One warm at one router. It fetches an object, or every file of a published folder, several at a
 * time. It stops at the first failure. If it pins, the objects that were whole by then stay pinned.
 */
final class Warm implements Work {
  private static final int OBJECTS_AT_ONCE = 16;
  private static final int MAX_OBJECTS = 200_000;

  private final WarmClient client;
  private final Pacer pacer;
  private final Order order;
  private final PinTable pins;
  private final Consumer<StoreCommand> report;
  private final Function<Progress, Work> onEnd;
  private final Deque<Name> waiting = new ArrayDeque<>();
  private final Set<ObjectFetch> fetches = new HashSet<>();

  /** The pins that this warm has made for objects that are not whole yet. */
  private final Map<ObjectFetch, Pin> provisional = new HashMap<>();

  private final List<Pin> warmed = new ArrayList<>();
  private final SlicedTask checking;
  private @Nullable Work result;
  private int underWay;
  private int checked;
  private long checkedPackets;
  private long packets;
  private long bytes;

  /**
   * {@code report} hears of each object once it is whole. {@code onEnd} takes the final progress,
   * and returns the work of saving the pins.
   */
  Warm(
      WarmClient client,
      Order order,
      PinTable pins,
      Consumer<StoreCommand> report,
      Function<Progress, Work> onEnd) {
    this.report = report;
    this.client = client;
    this.order = order;
    this.pins = pins;
    this.onEnd = onEnd;
    this.pacer = new Pacer(client.clock, order.number());
    this.checking = new SlicedTask(client.clock, this::checkOne);
    waiting.add(order.name());
    client.store.whenLoaded(this::startMore);
  }

  @Override
  public Progress progress() {
    return result == null ? Progress.of(Progress.State.WORKING, figures(), "") : result.progress();
  }

  @Override
  public void abandon() {
    end("the command has gone");
  }

  /** A purge that touches this warm's name ends it, or the warm would bring the content back. */
  void onPurge(List<Name> prefixes) {
    prefixes.stream()
        .filter(prefix -> prefix.isPrefixOf(order.name()) || order.name().isPrefixOf(prefix))
        .findFirst()
        .ifPresent(prefix -> end(prefix + " was purged meanwhile"));
  }

  private Map<Measure, Long> figures() {
    return Map.of(
        Measure.PACKETS,
        packets + sumOfFetches(ObjectFetch::stored),
        Measure.SEGMENTS,
        packets + sumOfFetches(Warm::lengthOf),
        Measure.BYTES,
        bytes + sumOfFetches(ObjectFetch::bytes),
        Measure.OBJECTS,
        (long) warmed.size(),
        Measure.OBJECTS_LEFT,
        (long) waiting.size() + underWay,
        Measure.OBJECTS_WAITING,
        (long) waiting.size() + underWay - fetches.size());
  }

  private long sumOfFetches(ToLongFunction<ObjectFetch> figure) {
    return fetches.stream().mapToLong(figure).sum();
  }

  private static long lengthOf(ObjectFetch fetch) {
    return fetch.object().packets() == ObjectFetch.UNKNOWN
        ? fetch.started()
        : fetch.object().packets();
  }

  private void startMore() {
    while (result == null && underWay < OBJECTS_AT_ONCE && !waiting.isEmpty()) {
      Name name = waiting.remove();
      underWay++;
      ObjectFinder.find(
          client,
          pacer,
          name,
          found ->
              found.ifPresentOrElse(
                  this::fetch,
                  () -> end("nothing answers for " + name + "; check the name and its producer")));
    }
    if (underWay == 0) {
      checking.run();
    }
  }

  private void fetch(Pin object) {
    boolean isPinning = order.kind() == Order.Kind.WARM_AND_PIN;
    boolean isNewPin = isPinning && pins.get(object.base()) == null;
    ContentStore store = client.store;
    if (result != null) {
      return;
    } else if (object.packets() != ObjectFetch.UNKNOWN
        && object.packets() > store.capacity()
        && (store.disk().isEmpty() || store.capacity() == 0)) {
      end(
          "its store is too small: %s has %d packets, and cache.capacity is %d"
              .formatted(object.base(), object.packets(), store.capacity()));
      return;
    } else if (isNewPin && pins.isFull()) {
      end("it has " + PinTable.MAX_PINS + " pinned objects, which is the most; unpin some");
      return;
    }
    ObjectFetch fetch =
        new ObjectFetch(
            client,
            pacer,
            object,
            folderOf(object).isPresent() ? ObjectFetch.Mode.READ : ObjectFetch.Mode.REFRESH);
    fetches.add(fetch);
    if (isNewPin) {
      // Until the object is whole its pin has no length, so nothing tries to repair it.
      provisional.put(fetch, new Pin(object.first(), 0));
      pins.put(new Pin(object.first(), 0));
    }
    long began = client.clock.wallMillis();
    StoreCommand.Kind kind = isPinning ? StoreCommand.Kind.PIN : StoreCommand.Kind.WARM;
    fetch.start(
        failure -> {
          if (failure.isEmpty()) {
            report.accept(new StoreCommand(kind, began, object.first(), fetch.object().packets()));
            onWhole(fetch, isPinning);
          } else {
            end(failure);
          }
        });
  }

  /** The folder that an object is the listing of, if it is one. */
  private static Optional<Name> folderOf(Pin object) {
    Name name = object.first().object();
    return Optional.of(name.prefix(Math.max(0, name.size() - 1)))
        .filter(parent -> ObjectFinder.listingOf(parent).equals(name));
  }

  private void onWhole(ObjectFetch fetch, boolean isPinning) {
    Pin object = fetch.object();
    fetches.remove(fetch);
    provisional.remove(fetch);
    warmed.add(object);
    packets += object.packets();
    bytes += fetch.bytes();
    underWay--;
    if (isPinning) {
      pins.put(object);
      pins.removeOtherVersionsOf(object);
    }
    folderOf(object).ifPresent(folder -> addEntries(folder, fetch.content()));
    startMore();
  }

  /** Each entry of a listing ends in a zero byte, and that of a folder has a slash before it. */
  private void addEntries(Name folder, byte[] listing) {
    for (String entry : Splitter.on('\0').omitEmptyStrings().split(new String(listing, UTF_8))) {
      Name name =
          entry.endsWith("/")
              ? ObjectFinder.listingOf(folder.append(entry.substring(0, entry.length() - 1)))
              : folder.append(entry);
      if (name.byteSize() > Order.MAX_NAME_BYTES) {
        end("a name in " + folder + " is over " + Order.MAX_NAME_BYTES + " bytes");
        return;
      } else if (warmed.size() + underWay + waiting.size() >= MAX_OBJECTS) {
        end("the folder has over " + MAX_OBJECTS + " files; warm its parts one by one");
        return;
      }
      waiting.add(name);
    }
  }

  /** Checks that the later objects have not evicted the earlier ones. */
  private boolean checkOne() {
    if (result != null) {
      return false;
    }
    if (checked == warmed.size()) {
      end("");
    } else if (!client.store.contains(warmed.get(checked).nameOf(checkedPackets++))) {
      end("its store is too small to hold all of " + order.name());
    } else if (checkedPackets == warmed.get(checked).packets()) {
      checked++;
      checkedPackets = 0;
    }
    return true;
  }

  private void end(String failure) {
    if (result == null) {
      Map<Measure, Long> figures = figures();
      fetches.forEach(ObjectFetch::cancel);
      provisional.forEach(
          (fetch, pin) -> {
            if (pin.equals(pins.get(pin.base()))) {
              Pin started = new Pin(pin.first(), fetch.started() + 1);
              pins.put(started);
              pins.remove(List.of(started));
            }
          });
      result =
          onEnd.apply(
              Progress.of(
                  failure.isEmpty() ? Progress.State.DONE : Progress.State.FAILED,
                  figures,
                  failure));
      waiting.clear();
      warmed.clear();
    }
  }
}
