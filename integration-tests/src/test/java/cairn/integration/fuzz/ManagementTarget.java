package cairn.integration.fuzz;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.plugin.loading.Catalogue;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.daemon.management.Configuration;
import cairn.forwarder.daemon.management.Management;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.InputException;
import cairn.strategies.hashing.HashingPlugin;
import cairn.strategies.onpath.OnPathPlugin;
import cairn.strategies.placement.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Commands and requests for datasets, to a router in memory that can open no socket and no file.
 */
final class ManagementTarget implements Target {
  private static final String WHOLE_INTEREST = "";
  private static final List<String> VERBS =
      List.of(
          WHOLE_INTEREST,
          "rib/register",
          "rib/unregister",
          "rib/announce",
          "rib/list",
          "fib/add-nexthop",
          "fib/remove-nexthop",
          "faces/create",
          "faces/update",
          "faces/destroy",
          "faces/query",
          "faces/events",
          "cs/config",
          "cs/erase",
          "strategy-choice/set",
          "strategy-choice/unset",
          "cairn/set",
          "cairn/unset",
          "cairn/trace",
          "cairn/decisions",
          "cairn/store",
          "cairn/routes",
          "cairn/marks");

  private final Catalogue fileless =
      new Catalogue(List.of(new OnPathPlugin(), new HashingPlugin()));

  @Override
  public List<byte[]> seeds() {
    ControlParameters route = named().with(ControlField.FACE_ID, 256).with(ControlField.COST, 5);
    List<ControlParameters> all =
        List.of(
            named(),
            route,
            named().with(ControlField.COUNT, 2),
            named().with(ControlField.STRATEGY, Commands.local("strategy/multicast")),
            named().with(ControlField.URI, "{name: probcache, time-window: 5}"),
            new ControlParameters().with(ControlField.URI, "udp4://127.0.0.1:6363"),
            new ControlParameters().with(ControlField.FACE_ID, 256),
            new ControlParameters().with(ControlField.FLAGS, 1).with(ControlField.MASK, 3));
    List<byte[]> seeds = new ArrayList<>();
    for (int verb = 1; verb < VERBS.size(); verb++) {
      for (ControlParameters parameters : all) {
        seeds.add(Target.choosing(verb, parameters.encode()));
      }
    }
    seeds.add(
        Target.choosing(
            0,
            Commands.signed(Name.of(Commands.REMOTE + "/rib/register"), route, Signer.DIGEST, 1)
                .encode()));
    return seeds;
  }

  private static ControlParameters named() {
    return new ControlParameters().with(ControlField.NAME, Name.of("/o"));
  }

  @Override
  public void take(byte[] input) {
    TestDomain domain = Domains.running("lce");
    Offline offline = new Offline();
    new Management(domain.router("r1"), offline, offline)
        .setAccess(AccessPolicy.DEFAULT.withRemoteRegistration(TrustPolicy.ANYONE));
    String verb = Target.choose(input, VERBS);
    byte[] rest = Target.rest(input);
    Face local = domain.attach("r1").face();
    if (verb.equals(WHOLE_INTEREST)) {
      local.receive(rest.clone());
      domain.attachRemote("r1").face().receive(rest);
    } else {
      InterestBuilder command =
          verb.equals("rib/announce")
              ? new InterestBuilder(Commands.local(verb)).parameters(rest)
              : new InterestBuilder(Commands.local(verb).append(Tlv.GENERIC, rest));
      local.receive(command.canBePrefix(true).nonce(1).encode());
      local.receive(
          command
              .nonce(2)
              .signed(
                  Signer.DIGEST,
                  new TlvWriter().number(Tlv.SIGNATURE_TIME, domain.clock().wallMillis()).toBytes())
              .encode());
    }
    domain.advance(Duration.ofMillis(100));
    domain.attach("r0").ask("/o/1");
    domain.advance(Duration.ofMillis(100));
    Domains.assertNoStrategyThrew(domain);
  }

  private final class Offline implements Dialer, Configuration {
    @Override
    public void open(FaceUri uri, Persistency persistency, Outcome outcome) {
      outcome.failed("this router has no sockets");
    }

    @Override
    public List<Endpoint> endpoints() {
      return List.of();
    }

    @Override
    public Duration idleTimeout() {
      return Duration.ZERO;
    }

    @Override
    public void reload() {
      throw new InputException("this router has no file");
    }

    @Override
    public StrategySpec strategy(String yaml) {
      return fileless.strategy(yaml);
    }

    @Override
    public boolean owns(Face face) {
      return false;
    }
  }
}
