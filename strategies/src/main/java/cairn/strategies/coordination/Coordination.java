package cairn.strategies.coordination;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.SegmentRanges;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One router's part in the planning rounds. A strategy owns one, passes it requests, messages and
 * changes in the domain, and reads the current {@link Directory} from it. On the domain's
 * coordinator it also runs a {@link Coordinator}.
 */
public final class Coordination {
  /** What another router said is forgotten after this many rounds. */
  public static final int ROUNDS_REMEMBERED = 3;

  private static final Duration GRACE = Duration.ofSeconds(5);
  private static final Duration JOIN_AFTER = Duration.ofSeconds(1);

  private final StrategyContext context;
  private final Domain domain;
  private final Participant participant;
  private final RequestCounts counts;
  private final TreeWave rounds;
  private final TreeWave questions;
  private final Supplier<Coordinator> newCoordinator;
  private @Nullable Coordinator coordinator;
  private Directory directory = Directory.EMPTY;
  private boolean hasPlan;
  private long expiry;
  private int heardFrom = Network.NONE;
  private long requests;
  private long surge;
  private long dataBytesReported;

  /**
   * The constructor does not call the participant, so the participant's own constructor may call
   * it.
   */
  public Coordination(
      StrategyContext context,
      Domain domain,
      SegmentRanges ranges,
      RoundLength length,
      Supplier<Planner> newPlanner,
      Participant participant) {
    this.context = context;
    this.domain = domain;
    this.participant = participant;
    counts = new RequestCounts(domain, ranges, context.random());
    Supplier<Tree> tree = () -> new Tree(domain, domain.coordinator());
    rounds = new TreeWave(context, 0, tree, new Reporter());
    questions = new TreeWave(context, 1, tree, new Answerer());
    newCoordinator = () -> new Coordinator(context, domain, length, newPlanner, rounds, questions);
    dataBytesReported = domain.dataBytesSent();
    context.every(JOIN_AFTER, this::checkExpiry);
    onDomainChange();
  }

  /** The directory of the current plan, which is empty if there is no plan. */
  public Directory directory() {
    return directory;
  }

  public boolean hasPlan() {
    return hasPlan;
  }

  /** Counts a consumer's request for the next report. */
  public void countRequest(Name name) {
    counts.add(name);
    if (++requests == surge) {
      tellCoordinator(MessageType.SURGE);
    }
  }

  /**
   * Learns an object's size from a packet that answered a request, whether from the store or not.
   */
  public void countData(Name packet) {
    counts.addData(packet);
  }

  public void onDomainChange() {
    if (domain.coordinator() == domain.self()) {
      if (coordinator == null) {
        coordinator = newCoordinator.get();
        if (hasPlan) {
          coordinator.inherit(directory);
        }
      }
      coordinator.onDomainChange();
      return;
    }
    if (coordinator != null) {
      coordinator.close();
      coordinator = null;
    }
    context.after(
        JOIN_AFTER,
        () -> {
          if (heardFrom != domain.coordinator()) {
            tellCoordinator(MessageType.JOIN);
          }
        });
  }

  public void onMessage(int from, byte[] message) {
    MessageReader in = new MessageReader(message);
    MessageType type = in.kind(MessageType.class);
    switch (type) {
      case WAVE, ECHO -> (in.number(0, 1) == 0 ? rounds : questions).onMessage(type, from, in);
      case JOIN -> asCoordinator(in, Coordinator::onJoin);
      case SURGE -> asCoordinator(in, Coordinator::onSurge);
      case DIRECTORY_WANTED -> asCoordinator(in, it -> it.sendDirectory(from));
      case DIRECTORY -> {
        Directory whole =
            DirectoryChanges.apply(Directory.EMPTY, in.bytes(), domain.network().size());
        checkArgument(whole != null, "a directory is not whole");
        asCoordinator(in, it -> it.inherit(requireNonNull(whole)));
        if (from == domain.coordinator()) {
          follow(requireNonNull(whole), new byte[0], new byte[0]);
        }
      }
    }
  }

  static byte[] directoryMessage(Directory directory) {
    return new MessageWriter(MessageType.DIRECTORY)
        .bytes(DirectoryChanges.between(Directory.EMPTY, directory))
        .toBytes();
  }

  private void asCoordinator(MessageReader in, Consumer<Coordinator> action) {
    in.end();
    if (coordinator != null) {
      action.accept(coordinator);
    }
  }

  private void tellCoordinator(MessageType type) {
    domain.send(domain.coordinator(), new MessageWriter(type).toBytes());
  }

  private void follow(Directory planned, byte[] forAll, byte[] own) {
    directory = planned;
    hasPlan = true;
    context.count("plans", 1);
    participant.onPlan(planned, forAll, own);
  }

  private void checkExpiry() {
    if (hasPlan && context.now() > expiry) {
      hasPlan = false;
      directory = Directory.EMPTY;
      context.count("plans-expired", 1);
      participant.onPlanExpired();
    }
  }

  /**
   * Takes each round's plan and answers with this router's report. Late reports go up with the
   * next.
   */
  private final class Reporter implements TreeWave.Responder {
    @Override
    public void onArrival(byte[] forAll, byte[] own, Consumer<byte[]> passOn) {
      RoundStart round = RoundStart.read(forAll);
      Directory next =
          coordinator != null && round.status() == RoundStart.Status.NEW_PLAN
              ? coordinator.directory()
              : DirectoryChanges.apply(directory, round.changes(), domain.network().size());
      heardFrom = domain.coordinator();
      surge = round.surge();
      passOn.accept(forAll);
      if (round.status() == RoundStart.Status.NO_PLAN) {
        // A coordinator that has restarted learns the current plan from its neighbours.
        if (hasPlan && domain.paths().hops(heardFrom, domain.self()) == 1) {
          domain.send(heardFrom, directoryMessage(directory));
        }
        return;
      }
      expiry =
          context.now()
              + Duration.ofMillis(round.periodMillis())
                  .multipliedBy(ROUNDS_REMEMBERED)
                  .plus(GRACE)
                  .toNanos();
      if (next == null) {
        tellCoordinator(MessageType.DIRECTORY_WANTED);
      }
      if (round.status() == RoundStart.Status.NEW_PLAN) {
        follow(next == null ? directory : next, round.note(), own);
      }
    }

    @Override
    public void onDue(List<TreeWave.Part> gathered, Consumer<List<TreeWave.Part>> passUp) {
      long dataBytes = Math.max(0, domain.dataBytesSent() - dataBytesReported);
      dataBytesReported = domain.dataBytesSent();
      requests = 0;
      byte[] report = counts.takeReport(participant.room(), dataBytes, participant.note());
      gathered.add(new TreeWave.Part(domain.self(), report));
      passUp.accept(gathered);
    }
  }

  private final class Answerer implements TreeWave.Responder {
    private byte[] question = {};

    @Override
    public void onArrival(byte[] forAll, byte[] own, Consumer<byte[]> passOn) {
      question = own;
      passOn.accept(forAll);
    }

    @Override
    public boolean takes(TreeWave.Part answer, boolean isLate) {
      return !isLate;
    }

    @Override
    public void onDue(List<TreeWave.Part> gathered, Consumer<List<TreeWave.Part>> passUp) {
      byte[] asked = question;
      if (asked.length == 0) {
        passUp.accept(gathered);
        return;
      }
      context.count("iterations", 1);
      context.offload(
          () -> MessageReader.unlessMalformed(() -> participant.answer(asked)),
          answer -> {
            answer.ifPresentOrElse(
                bytes -> gathered.add(new TreeWave.Part(domain.self(), bytes)),
                () -> context.count("questions-refused", 1));
            passUp.accept(gathered);
          },
          () -> passUp.accept(gathered));
    }
  }
}
