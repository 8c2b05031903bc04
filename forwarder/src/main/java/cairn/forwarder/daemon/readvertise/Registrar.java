package cairn.forwarder.daemon.readvertise;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.InternalClient;
import cairn.forwarder.core.table.RibRoute;
import cairn.forwarder.daemon.management.protocol.CommandSigner;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import com.google.common.collect.Iterables;
import com.google.common.math.LongMath;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends one destination the commands that register and unregister its prefixes. A prefix is
 * reviewed when its routes change, when its registration is due for a refresh, and after a failure.
 * Only one command is outstanding at a time, so they arrive in the order of their timestamps.
 */
final class Registrar {
  private static final Logger LOG = LoggerFactory.getLogger(Registrar.class);
  private static final long FIRST_RETRY_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long LONGEST_RETRY_NANOS = TimeUnit.MINUTES.toNanos(5);
  private static final int MAX_WITHDRAWAL_TRIES = 5;
  private static final int FIRST_FAILURE_CODE = 300;

  /** The state of a prefix that is registered at the destination, or may be. */
  private static final class Registration {
    Signer signer;

    /** The cost that the destination has confirmed. It is cleared when a refresh is due. */
    OptionalLong confirmed = OptionalLong.empty();

    int failures;
    boolean isWithdrawn;
    Scheduler.@Nullable Scheduled timer;

    Registration(Signer signer) {
      this.signer = signer;
    }

    void cancelTimer() {
      if (timer != null) {
        timer.cancel();
      }
      timer = null;
    }
  }

  private final Scheduler scheduler;
  private final Router router;
  private final InternalClient client;
  private final Map<Name, Registration> registrations = new HashMap<>();
  private final Set<Name> toReview = new LinkedHashSet<>();
  private final Alarm reviewing;
  private final CommandSigner commands = new CommandSigner();
  private ReadvertiseDestination destination;
  private Optional<Face> face = Optional.empty();
  private Iterator<Name> unscanned = Collections.emptyIterator();
  private boolean isAwaitingReply;

  Registrar(Router router, InternalClient client, ReadvertiseDestination destination) {
    this.router = router;
    this.scheduler = router.scheduler();
    this.client = client;
    this.destination = destination;
    this.reviewing = new Alarm(scheduler, new SlicedTask(scheduler, this::reviewOne)::run);
  }

  /** Takes new settings for the same program, and looks at every prefix again. */
  void setDestination(ReadvertiseDestination value) {
    destination = value;
    face = value.face();
    reviewAll();
  }

  void onRoutesChanged(Name routed) {
    if (routed.isPrefixOf(destination.commandPrefix())) {
      onFaceChanged();
    }
    if (face.isPresent()) {
      destination.affectedBy(routed).ifPresent(this::review);
    }
  }

  /**
   * Registers everything again if the face has changed, since the destination may have restarted.
   */
  void onFaceChanged() {
    Optional<Face> now = destination.face();
    if (!now.equals(face)) {
      face = now;
      for (Registration each : registrations.values()) {
        each.cancelTimer();
        each.confirmed = OptionalLong.empty();
        each.failures = 0;
      }
      reviewAll();
    }
  }

  private void reviewAll() {
    toReview.addAll(registrations.keySet());
    unscanned = router.rib().prefixesUnder(Name.ROOT).iterator();
    scheduleReview();
  }

  private void review(Name prefix) {
    if (registrations.containsKey(prefix) || destination.offerFor(prefix).isPresent()) {
      toReview.add(prefix);
      scheduleReview();
    } else {
      toReview.remove(prefix);
    }
  }

  /** The review runs in a later task, because the RIB may be in the middle of a change. */
  private void scheduleReview() {
    reviewing.ringBy(scheduler.now());
  }

  private boolean reviewOne() {
    if (isAwaitingReply || face.isEmpty()) {
      return false;
    } else if (!toReview.isEmpty()) {
      update(Iterables.consumingIterable(toReview).iterator().next(), face.get());
    } else if (unscanned.hasNext()) {
      destination.affectedBy(unscanned.next()).ifPresent(toReview::add);
    } else {
      return false;
    }
    return true;
  }

  private void update(Name prefix, Face to) {
    Optional<ReadvertiseDestination.Offer> offer = destination.offerFor(prefix);
    Registration state = offer.isEmpty() ? registrations.get(prefix) : stateOf(prefix, offer.get());
    if (state == null) {
      return;
    }
    if (state.isWithdrawn != offer.isEmpty()) {
      state.isWithdrawn = offer.isEmpty();
      state.failures = 0;
    } else if ((state.failures > 0 && state.timer != null)
        || (offer.isPresent() && state.confirmed.equals(OptionalLong.of(offer.get().cost())))) {
      return;
    }
    state.cancelTimer();
    state.confirmed = OptionalLong.empty();
    ControlParameters parameters =
        new ControlParameters()
            .with(ControlField.NAME, prefix)
            .with(ControlField.ORIGIN, RibRoute.ORIGIN_CLIENT);
    offer.ifPresent(made -> parameters.with(ControlField.COST, made.cost()));
    String verb = offer.isPresent() ? "register" : "unregister";
    send(
        verb,
        parameters,
        state.signer,
        to,
        failure -> {
          if (failure.isPresent()) {
            LOG.warn("{} did not {} {}: {}", to, verb, prefix, Words.printable(failure.get()));
            onFailure(prefix, state);
          } else if (offer.isEmpty()) {
            registrations.remove(prefix);
          } else {
            state.failures = 0;
            state.confirmed = OptionalLong.of(offer.get().cost());
            reviewAfter(destination.timing().refresh().toNanos(), prefix, state);
          }
        });
  }

  private Registration stateOf(Name prefix, ReadvertiseDestination.Offer offer) {
    Registration state =
        registrations.computeIfAbsent(prefix, name -> new Registration(offer.signer()));
    state.signer = offer.signer();
    return state;
  }

  private void onFailure(Name prefix, Registration state) {
    long wait =
        LongMath.saturatedMultiply(FIRST_RETRY_NANOS, LongMath.saturatedPow(2, state.failures));
    if (++state.failures >= MAX_WITHDRAWAL_TRIES && state.isWithdrawn) {
      registrations.remove(prefix);
    } else {
      reviewAfter(Math.min(wait, LONGEST_RETRY_NANOS), prefix, state);
    }
  }

  private void reviewAfter(long nanos, Name prefix, Registration state) {
    state.timer =
        scheduler.schedule(
            nanos,
            () -> {
              state.timer = null;
              state.confirmed = OptionalLong.empty();
              review(prefix);
            });
  }

  /**
   * Signs a command off the router's thread and sends it. {@code then} gets the failure, if there
   * is one. It is not called if the destination's face has changed meanwhile.
   */
  private void send(
      String verb,
      ControlParameters parameters,
      Signer signer,
      Face to,
      Consumer<Optional<String>> then) {
    isAwaitingReply = true;
    Name name = destination.commandPrefix().append("rib").append(verb);
    InterestBuilder unsigned =
        commands
            .sign(name, parameters, signer, scheduler.wallMillis())
            .lifetimeMillis(destination.timing().timeout().toMillis());
    Consumer<Optional<String>> finish =
        failure -> {
          isAwaitingReply = false;
          if (face.equals(Optional.of(to))) {
            then.accept(failure);
          }
          scheduleReview();
        };
    scheduler.offload(
        () -> {
          Interest command = unsigned.build();
          scheduler.execute(
              () ->
                  client.express(
                      command, List.of(to.id()), answer -> finish.accept(failureIn(answer))));
        });
  }

  /** Every status below 300 is a success. NLSR answers 204 for a prefix that it already has. */
  private static Optional<String> failureIn(Optional<Data> answer) {
    if (answer.isEmpty()) {
      return Optional.of("no answer");
    }
    try {
      return Optional.of(ControlResponse.decode(answer.get().content()))
          .filter(response -> response.code() >= FIRST_FAILURE_CODE)
          .map(response -> response.code() + " " + response.text());
    } catch (MalformedPacketException e) {
      return Optional.of("its reply cannot be read");
    }
  }
}
