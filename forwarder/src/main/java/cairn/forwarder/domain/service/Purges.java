package cairn.forwarder.domain.service;

import cairn.forwarder.core.pipeline.ForwarderContext;
import cairn.forwarder.core.store.Embargo;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies purges to this router, wherever they come from: a command, a neighbour, or a saved state.
 * A purge that is new to the {@link PurgeLog} is erased, and flooded to the other neighbours.
 */
final class Purges {
  private static final Logger LOG = LoggerFactory.getLogger(Purges.class);

  final PurgeLog log = new PurgeLog();
  final Eraser eraser;
  final CatchUp catchUp;
  private final Embargo embargo;
  private final StateSaver saver;
  private final Consumer<List<Name>> onPurged;
  private final Consumer<StoreCommand> report;
  private @Nullable PurgeFlooder flooder;

  /** {@code onPurged} hears the prefixes of new purges, and {@code report} each purge once. */
  Purges(
      ForwarderContext context,
      long firstRound,
      StateSaver saver,
      Consumer<List<Name>> onPurged,
      Consumer<StoreCommand> report) {
    this.report = report;
    this.embargo = context.store().embargo();
    this.saver = saver;
    this.onPurged = onPurged;
    eraser = new Eraser(context, saver::onChange);
    catchUp = new CatchUp(context.clock(), context.store(), firstRound);
  }

  void setAgent(@Nullable DomainAgent agent) {
    if (flooder != null) {
      flooder.close();
    }
    if (agent == null) {
      flooder = null;
      catchUp.leave();
    } else {
      flooder = new PurgeFlooder(agent, log, embargo, catchUp, this::learn);
      catchUp.join(agent.settings(), flooder);
    }
  }

  /** Carries out a command's purge. It erases even if the flood has brought the purge already. */
  Work obey(Order order) {
    Name prefix = order.name();
    learn(List.of(new PurgeLog.Purge(prefix, order.number())), 0, Network.NONE);
    onPurged.accept(List.of(prefix));
    eraser.erase(List.of(prefix));
    Supplier<Work> saving =
        Suppliers.memoize(
            () ->
                saver.onceSaved(
                    Progress.of(
                        Progress.State.DONE,
                        Map.of(Measure.PACKETS, eraser.takeCount(prefix)),
                        "")));
    AtomicBoolean isErased = new AtomicBoolean();
    return () -> {
      if (isErased.get() || !eraser.isErasing(prefix)) {
        isErased.set(true);
        return saving.get().progress();
      }
      return eraser.isFailing()
          ? Progress.failed(
              "its disk fails; it serves nothing under the prefix, and keeps trying to erase it")
          : Progress.of(Progress.State.WORKING, Map.of(), "");
    };
  }

  private void learn(List<PurgeLog.Purge> purges, long horizon, int from) {
    boolean isBehind = log.isBehind(horizon);
    if (isBehind) {
      LOG.warn(
          "this router has missed more purges than the domain remembers, so it empties its store");
      eraser.erase(List.of(Name.ROOT));
    }
    log.forgetUpTo(horizon);
    List<PurgeLog.Purge> added = purges.stream().filter(log::add).toList();
    List<Name> prefixes = added.stream().map(PurgeLog.Purge::prefix).toList();
    for (PurgeLog.Purge purge : added) {
      report.accept(new StoreCommand(StoreCommand.Kind.PURGE, purge.time(), purge.prefix(), 0));
    }
    if (!added.isEmpty()) {
      prefixes.forEach(eraser::takeCount);
      onPurged.accept(prefixes);
      eraser.erase(prefixes);
    }
    if (flooder != null && (isBehind || !added.isEmpty())) {
      flooder.flood(added, from);
    }
  }

  /**
   * Merges saved purges into the log, and erases those that the store may not have had.
   *
   * @param applied the state that was saved with the store that is in use now
   */
  void restore(SavedState applied, List<SavedState> all) {
    List<PurgeLog.Purge> added = new ArrayList<>();
    for (SavedState saved : all) {
      log.forgetUpTo(saved.horizon());
      saved.purges().stream().filter(log::add).forEach(added::add);
    }
    PurgeLog had = new PurgeLog();
    had.forgetUpTo(applied.horizon());
    applied.purges().forEach(had::add);
    List<Name> missed = new ArrayList<>(applied.unerased());
    if (had.isBehind(log.horizon())) {
      missed.add(Name.ROOT);
    }
    log.newestFirst().stream()
        .filter(purge -> !had.covers(purge))
        .forEach(purge -> missed.add(purge.prefix()));
    eraser.erase(missed);
    if (flooder != null) {
      flooder.flood(added, Network.NONE);
    }
  }
}
