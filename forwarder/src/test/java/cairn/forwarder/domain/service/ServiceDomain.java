package cairn.forwarder.domain.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.core.store.disk.SimulatedDevice;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.router.Router;
import com.google.common.base.Strings;
import com.google.common.collect.Maps;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A domain in virtual time whose routers run the cache service, and keep their state and disks. */
final class ServiceDomain {
  final TestDomain domain;

  /** While this is set, the producer answers nothing. */
  boolean isProducerGone;

  String content = "old";
  long version = 1;
  private final Map<String, SimulatedDevice> disks = new HashMap<>();
  private final Map<String, String> states = new HashMap<>();

  ServiceDomain(Network network, String... withDisks) {
    domain = new TestDomain(network);
    domain.setContent(this::produce);
    for (String name : withDisks) {
      disks.put(name, new SimulatedDevice(domain.clock(), Duration.ofMillis(2)));
    }
    network.names().forEach(this::equip);
    advance(1000);
  }

  /**
   * /o/dir is a folder with the files a and sub/b. A file is named for its length, as /o/file20,
   * and otherwise has three segments. Names under /o/plain are single packets.
   */
  private @Nullable Data produce(Interest interest) {
    Name name = interest.name();
    if (isProducerGone || name.toString().contains("absent")) {
      return null;
    }
    if (name.toString().endsWith("32=metadata")) {
      Name object = name.prefix(name.size() - 1);
      Name current = object.equals(Name.of("/o/dir")) ? ObjectFinder.listingOf(object) : object;
      return name.toString().startsWith("/o/plain")
          ? null
          : new DataBuilder(name.appendNumber(Tlv.VERSION, version).withSegment(0))
              .freshnessMillis(1)
              .content(new TlvWriter().name(current.appendNumber(Tlv.VERSION, version)).toBytes())
              .build();
    }
    DataBuilder data = new DataBuilder(name).freshnessMillis(60_000);
    String object = name.object().toString();
    if (object.endsWith("32=ls")) {
      String listing = object.contains("sub") ? "b\0" : "a\0sub/\0";
      return data.finalSegment(0).content(listing.getBytes(UTF_8)).build();
    }
    if (name.segment() >= 0) {
      data.finalSegment(object.startsWith("/o/file") ? Long.parseLong(object.substring(7)) - 1 : 2);
    }
    return data.content(Strings.padEnd(content, 1000, ' ').getBytes(UTF_8)).build();
  }

  private void equip(String name) {
    Router router = domain.router(name);
    SimulatedDevice disk = disks.get(name);
    if (disk != null) {
      router.store().openDisk(disk, DiskLimits.of(64 << 20));
    }
    String saved = states.get(name);
    router
        .service()
        .restore(
            List.of(saved == null ? SavedState.EMPTY : SavedState.parse(saved, name)),
            text -> states.put(name, text));
  }

  /** Stops routers as a crash would, after their disks have had time to write. */
  void stop(String... names) {
    advance(3000);
    for (String name : names) {
      store(name).abandonDisk();
      domain.kill(name);
    }
    advance(4000);
  }

  void start(String... names) {
    for (String name : names) {
      domain.start(name);
      equip(name);
    }
  }

  void advance(long millis) {
    domain.advance(Duration.ofMillis(millis));
  }

  ContentStore store(String router) {
    return domain.router(router).store();
  }

  CacheService service(String router) {
    return domain.router(router).service();
  }

  /** Gives a command at a router, for the given routers or else for all, and waits for its end. */
  @CanIgnoreReturnValue
  Map<String, Progress> run(String at, Order.Kind kind, String name, String... routers) {
    List<String> chosen = routers.length == 0 ? service(at).routers() : List.of(routers);
    return finish(
        service(at).start(kind, Name.of(name), chosen, CacheService.DEFAULT_RATE, () -> true));
  }

  Map<String, Progress> finish(DomainCommand command) {
    for (int step = 0; step < 100_000 && !command.finished().isDone(); step++) {
      advance(1);
    }
    assertThat(command.finished()).isCompleted();
    return command.progress();
  }

  /** The content that a consumer at this router gets within a second, or "nothing". */
  @CanIgnoreReturnValue
  String get(String router, String name) {
    Endpoint consumer = domain.attach(router).ask(name);
    for (int step = 0; step < 1000 && consumer.received().isEmpty(); step++) {
      advance(1);
    }
    return contentsOf(consumer).stream().findFirst().orElse("nothing");
  }

  static List<String> contentsOf(Endpoint consumer) {
    return consumer.received().stream()
        .filter(each -> each.packet() instanceof Data)
        .map(each -> new String(((Data) each.packet()).content(), UTF_8).strip())
        .toList();
  }

  static List<String> routersThatAre(Progress.State state, Map<String, Progress> report) {
    return List.copyOf(Maps.filterValues(report, each -> each.state() == state).keySet());
  }

  static long figure(Map<String, Progress> report, String router, Measure measure) {
    return requireNonNull(report.get(router)).get(measure);
  }
}
