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
import cairn.forwarder.util.input.Words;
import cairn.forwarder.util.time.Scheduler;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Applies the {@link AccessPolicy} to each command. A command is allowed at once if anyone may give
 * it, or if an operator sent it and operators may. Otherwise its signature is validated, which may
 * need certificates to be fetched, and it is checked for being a replay.
 */
public final class CommandGuard {
  /**
   * How many commands may await validation. Other hosts are counted separately, so that they cannot
   * crowd out local commands.
   */
  private static final int MAX_WAITING = 64;

  private static final String OPERATOR =
      "root, the router's user or a member of its group, on the Unix socket";

  private final Scheduler scheduler;
  private final Counters counters;
  private final Validator localValidator;
  private final Validator remoteValidator;
  private final ReplayGuard replays;

  /** The faces that have shown a certificate that may read Cairn's listings. */
  private final Set<Face> authenticated = Collections.newSetFromMap(new WeakHashMap<>());

  private AccessPolicy access = AccessPolicy.DEFAULT;

  /**
   * What a command's sender must show.
   *
   * @param advice tells a sender who is refused what would allow the command
   */
  private record Requirement(TrustPolicy signers, String advice) {
    static final Requirement NONE = new Requirement(TrustPolicy.ANYONE, "");
  }

  public CommandGuard(Scheduler scheduler, Counters counters, CertificateFetcher fetcher) {
    this.scheduler = scheduler;
    this.counters = counters;
    this.localValidator = new Validator(scheduler, fetcher, MAX_WAITING);
    this.remoteValidator = new Validator(scheduler, fetcher, MAX_WAITING);
    this.replays = new ReplayGuard(scheduler.wallMillis());
  }

  public AccessPolicy access() {
    return access;
  }

  public void setAccess(AccessPolicy value) {
    access = value;
    authenticated.clear();
  }

  /** Lets the face read Cairn's listings until it closes or the config is reloaded. */
  public void markAuthenticated(Face face) {
    authenticated.add(face);
  }

  /** The refusal for a face that may not read Cairn's listings, or null if it may. */
  public @Nullable ControlResponse checkListing(Name listing, Face from) {
    boolean isAllowed =
        from.spec().isOperator()
            || authenticated.contains(from)
            || access.holdersOf(Privilege.CS).equals(TrustPolicy.ANYONE);
    return isAllowed
        ? null
        : logged(
            listing,
            from,
            ControlResponse.of(
                ControlResponse.FORBIDDEN,
                "this needs " + OPERATOR + ", or " + certificateWith(Privilege.CS)));
  }

  /**
   * Whether a command may change only the routes of its own face. That holds for other hosts, and
   * for an application that uses {@code /localhop} to get rights that {@code /localhost} denies it.
   */
  public boolean isConfined(Name command, Face from) {
    return !from.isLocal()
        || (Commands.REMOTE.isPrefixOf(command)
            && !forLocalRoutes(from, false).equals(Requirement.NONE));
  }

  /**
   * Runs {@code obey} if the command is allowed, and otherwise passes the response to {@code
   * refuse}. Either may happen later.
   *
   * @param isSelfService whether it changes only the options or the ordinary routes of its own face
   * @param announcement one that the command encloses, which must be trusted too
   */
  public void check(
      CommandSignature command,
      boolean isSelfService,
      @Nullable Data announcement,
      Face from,
      Runnable obey,
      Consumer<ControlResponse> refuse) {
    Name name = command.packet().name();
    Requirement required = requirementOf(name, from, isSelfService);
    if (required.signers().equals(TrustPolicy.NOBODY)) {
      refuse.accept(
          logged(name, from, ControlResponse.of(ControlResponse.FORBIDDEN, required.advice())));
      return;
    }
    Validator validator = Commands.LOCAL.isPrefixOf(name) ? localValidator : remoteValidator;
    Consumer<Verdict> afterAnnouncement =
        verdict -> {
          if (verdict instanceof Verdict.Valid) {
            obey.run();
          } else {
            refuse.accept(
                logged(name, from, refusalOf(verdict, reason -> "its announcement: " + reason)));
          }
        };
    validateOnce(
        validator,
        required.signers(),
        command,
        from,
        verdict -> {
          if (!(verdict instanceof Verdict.Valid)) {
            refuse.accept(
                logged(
                    name, from, refusalOf(verdict, reason -> reason + "; " + required.advice())));
          } else if (announcement == null) {
            obey.run();
          } else {
            validator.validate(
                access.announcements().orElse(required.signers()),
                SignedPacket.of(announcement),
                from.id(),
                afterAnnouncement);
          }
        });
  }

  private Requirement requirementOf(Name command, Face from, boolean isSelfService) {
    String module = command.at(2).text();
    if (Commands.REMOTE.isPrefixOf(command)) {
      return bySetting(access.remoteRegistration(), "remote-registration");
    } else if (module.equals("rib")) {
      return forLocalRoutes(from, isSelfService);
    }
    Privilege privilege = Privilege.neededFor(module, command.at(3).text());
    return isSelfService
        ? Requirement.NONE
        : byPrivilege(privilege, access.operatorPrivileges().contains(privilege), from);
  }

  private Requirement forLocalRoutes(Face from, boolean isSelfService) {
    return access
        .localRegistration()
        .map(signers -> bySetting(signers, "local-registration"))
        .orElseGet(() -> isSelfService ? Requirement.NONE : byPrivilege(Privilege.FIB, true, from));
  }

  private static Requirement bySetting(TrustPolicy signers, String key) {
    return signers.equals(TrustPolicy.ANYONE)
        ? Requirement.NONE
        : new Requirement(signers, "this needs a certificate that management." + key + " trusts");
  }

  private Requirement byPrivilege(Privilege privilege, boolean operatorsHaveIt, Face from) {
    TrustPolicy signers = access.holdersOf(privilege);
    if (signers.equals(TrustPolicy.ANYONE) || (operatorsHaveIt && from.spec().isOperator())) {
      return Requirement.NONE;
    }
    return new Requirement(
        signers,
        "this needs " + (operatorsHaveIt ? OPERATOR + ", or " : "") + certificateWith(privilege));
  }

  private static String certificateWith(Privilege privilege) {
    return "a certificate that has the privilege '"
        + Words.of(privilege)
        + "' in management.authorizations";
  }

  private ControlResponse logged(Name request, Face from, ControlResponse refusal) {
    counters.warn(
        Counter.COMMANDS_REFUSED,
        () -> "refused " + request.prefix(4) + " from " + from + ": " + refusal.text());
    return refusal;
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
                verdict instanceof Verdict.Valid valid && !replays.accept(arrival, valid.key())
                    ? new Verdict.Invalid(
                        "it is no newer than the last one from its key, so it may be a replay")
                    : verdict);
          });
    }
  }

  private static ControlResponse refusalOf(Verdict verdict, UnaryOperator<String> explain) {
    return verdict instanceof Verdict.Invalid invalid
        ? ControlResponse.of(ControlResponse.FORBIDDEN, explain.apply(invalid.reason()))
        : ControlResponse.of(
            ControlResponse.OVERLOADED,
            "too many commands are waiting for their signatures to be checked; try again");
  }
}
