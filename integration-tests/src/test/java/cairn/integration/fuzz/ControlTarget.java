package cairn.integration.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.domain.messaging.DomainKey;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Hellos and strategies' messages, rightly signed so that they reach the parsers behind the
 * signature.
 */
final class ControlTarget implements Target {
  private record Case(String strategy, String from, String to) {}

  private static final List<Case> CASES =
      Stream.concat(
              Stream.of(
                      "top-down", "asymp-opt", "dicc", "cooperative-allocation", "nearest-replica")
                  .map(name -> "{name: " + name + ", period: 1s}"),
              Stream.of("{name: adaptive, control-share: 1}"))
          .flatMap(
              strategy -> Stream.of(new Case(strategy, "r0", "r1"), new Case(strategy, "r1", "r0")))
          .toList();
  private static final Duration BEFORE = Duration.ofMillis(900);
  private static final Duration AFTER = Duration.ofMillis(2200);

  /**
   * A domain with some demand, and the parameters of the requests that one router sends another.
   */
  private static final class Overheard {
    final TestDomain domain;
    final Name name;
    final List<byte[]> requests = new ArrayList<>();

    Overheard(Case chosen) {
      domain = Domains.running(chosen.strategy);
      name = Scopes.CONTROL.append(chosen.to).append(chosen.from);
      domain.setTap(
          (from, to, frame) -> {
            LinkFrame decoded = LinkFrame.decode(frame.toBytes());
            if (!decoded.isIdle()
                && decoded.packet() instanceof Interest request
                && name.isPrefixOf(request.name())) {
              requests.add(request.field(Tlv.APPLICATION_PARAMETERS));
            }
            return true;
          });
      for (int i = 0; i < 6; i++) {
        domain.attach("r" + i % 2).ask("/o/" + i % 3);
      }
      domain.advance(BEFORE);
    }
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (Case each : CASES) {
      Overheard overheard = new Overheard(each);
      overheard.domain.advance(AFTER);
      for (byte[] request : overheard.requests) {
        TlvReader session = new TlvReader(request);
        if (session.next()) {
          seeds.add(
              Target.choosing(
                  CASES.indexOf(each), Arrays.copyOfRange(request, session.end(), request.length)));
        }
      }
    }
    return seeds;
  }

  @Override
  public void take(byte[] input) {
    Case chosen = Target.choose(input, CASES);
    Overheard overheard = new Overheard(chosen);
    TlvReader session = new TlvReader(Iterables.getLast(overheard.requests));
    assertThat(session.next()).as("the routers have met").isTrue();
    long replayed = overheard.domain.total(Counter.REPLAYED);
    overheard
        .domain
        .face(chosen.to, chosen.from)
        .receive(
            new InterestBuilder(overheard.name)
                .parameters(Bytes.concat(session.element(), Target.rest(input)))
                .signed(
                    DomainKey.PUBLIC.signer(),
                    new TlvWriter().number(Tlv.SIGNATURE_SEQ_NUM, 50).toBytes())
                .encode());
    assertThat(
            overheard.domain.total(Counter.REPLAYED)
                + overheard.domain.total(Counter.BAD_SIGNATURE))
        .as("the input got past the signature")
        .isEqualTo(replayed);
    overheard.domain.advance(AFTER);
    overheard.domain.fetch("r0", "/o/1");
    Domains.assertNoStrategyThrew(overheard.domain);
  }
}
