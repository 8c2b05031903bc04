package cairn.forwarder.daemon.management.security;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.trust.CertificateFetcher;
import cairn.forwarder.daemon.trust.SignedPacket;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.daemon.trust.Validator;
import cairn.forwarder.daemon.trust.Verdict;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.time.Scheduler;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides whether a command is obeyed. */
public final class CommandGuard {
  /** Other hosts have a line of their own, so that they cannot crowd out the operator. */
  private static final int MAX_WAITING = 64;

  private final Scheduler scheduler;
  private final Counters counters;
  private final Validator ofThisHost;
  private final Validator ofOtherHosts;
  private final ReplayGuard replays;
  private AccessPolicy access = AccessPolicy.USUAL;

  public CommandGuard(Scheduler scheduler, Counters counters, CertificateFetcher fetcher) {
    this.scheduler = scheduler;
    this.counters = counters;
    this.ofThisHost = new Validator(scheduler, fetcher, MAX_WAITING);
    this.ofOtherHosts = new Validator(scheduler, fetcher, MAX_WAITING);
    this.replays = new ReplayGuard(scheduler.wallMillis());
  }

  public AccessPolicy access() {
    return access;
  }

  public void setAccess(AccessPolicy value) {
    access = value;
  }

  /** Whether a command is held to its own face's routes, as one from another host is. */
  public boolean isConfined(Name command, Face from) {
    return !from.isLocal()
        || (Commands.REMOTE.isPrefixOf(command)
            && !access.localRegistration().equals(TrustPolicy.ANYONE));
  }

  /**
   * Runs {@code obey}, or hands {@code refuse} the response; at once if anyone may give the
   * command.
   *
   * @param announcement one that the command encloses, which must be trusted too
   */
  public void check(
      CommandSignature command,
      @Nullable Data announcement,
      Face from,
      Runnable obey,
      Consumer<ControlResponse> refuse) {
    Name name = command.packet().name();
    TrustPolicy policy = policyFor(name);
    Validator validator = Commands.LOCAL.isPrefixOf(name) ? ofThisHost : ofOtherHosts;
    BiConsumer<String, Verdict> conclude =
        (what, verdict) -> {
          if (verdict instanceof Verdict.Valid) {
            obey.run();
            return;
          }
          ControlResponse response = refusalOf(what, verdict);
          counters.warn(
              Counter.COMMANDS_REFUSED,
              () -> "refused " + name.prefix(4) + " from " + from + ": " + response.text());
          refuse.accept(response);
        };
    TrustPolicy ofAnnouncement = access.announcements().orElse(policy);
    validateOnce(
        validator,
        policy,
        command,
        from,
        verdict -> {
          if (announcement == null || !(verdict instanceof Verdict.Valid)) {
            conclude.accept("", verdict);
          } else {
            validator.validate(
                ofAnnouncement,
                SignedPacket.of(announcement),
                from.id(),
                second -> conclude.accept("its announcement: ", second));
          }
        });
  }

  private TrustPolicy policyFor(Name command) {
    String module = command.at(2).text();
    if (Commands.REMOTE.isPrefixOf(command)) {
      return access.remoteRegistration();
    }
    return module.equals("rib")
        ? access.localRegistration()
        : access
            .privileges()
            .getOrDefault(Privilege.neededFor(module, command.at(3).text()), TrustPolicy.NOBODY);
  }

  private void validateOnce(
      Validator validator,
      TrustPolicy policy,
      CommandSignature command,
      Face from,
      Consumer<Verdict> then) {
    if (policy.equals(TrustPolicy.ANYONE)) {
      then.accept(new Verdict.Valid(Name.ROOT));
    } else if (!ReplayGuard.isRecent(command.wallMillis(), scheduler.wallMillis())) {
      then.accept(
          new Verdict.Invalid("its time is missing, or over two minutes from the router's clock"));
    } else {
      ReplayGuard.Arrival arrival = replays.arrive(command.wallMillis());
      validator.validate(
          policy,
          command.packet(),
          from.id(),
          verdict -> {
            replays.leave(arrival);
            then.accept(
                verdict instanceof Verdict.Valid valid && !replays.spend(arrival, valid.key())
                    ? new Verdict.Invalid(
                        "it is no newer than the last one from its key, so it may be a replay")
                    : verdict);
          });
    }
  }

  private static ControlResponse refusalOf(String what, Verdict verdict) {
    return verdict instanceof Verdict.Invalid invalid
        ? ControlResponse.of(ControlResponse.FORBIDDEN, what + invalid.reason())
        : ControlResponse.of(ControlResponse.OVERLOADED, "too many commands await checking");
  }
}
