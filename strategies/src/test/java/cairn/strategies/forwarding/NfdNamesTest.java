package cairn.strategies.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.NfdStrategyNames;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NfdNamesTest extends ForwardingBench {
  private static final String STRATEGIES = "/localhost/nfd/strategy/";

  @ParameterizedTest
  @CsvSource({
    "access, access/v=1",
    "random/%FD%01, random/v=1",
    "self-learning/v=1, self-learning/v=1",
    "asf/%FD%04/max-timeouts~3, asf/v=5/max-timeouts~3",
    "asf/probing-interval~30s, asf/v=5/probing-interval~30000",
    "asf/v=5/max-timeouts~1/unheard-of~1/max-timeouts~0, asf/v=5/max-timeouts~0",
    "multicast/v=4/retx-suppression-max~500, multicast/v=5/retx-suppression-max~500",
    "best-route/v=5/retx-suppression-multiplier~1.5, best-route/v=5/retx-suppression-multiplier~1.5",
    "asf/v=6, unknown",
    "asf/%FD%06, unknown",
    "ncc, unknown",
    "random/v=1/a~1, refused",
    "asf/v=5/max-timeouts, refused",
    "asf/v=5/max-timeouts~, refused",
    "asf/v=5/max-timeouts~-1, refused",
    "asf/v=5/max-timeouts~%27%7D, refused",
    "asf/v=5/probing-interval~500, refused",
    "best-route/v=5/retx-suppression-initial~0, refused",
    "best-route/v=5/retx-suppression-initial~300, refused",
    "best-route/v=5/retx-suppression-multiplier~0.5, refused"
  })
  void aNameIsListedInFullOrRefused(String asked, String expected) {
    assertThat(outcomeOf(Name.of(STRATEGIES + asked))).isEqualTo(expected);
  }

  private String outcomeOf(Name name) {
    try {
      return NfdStrategyNames.find(CATALOGUE, name)
          .map(
              type -> {
                ForwardingSpec spec = NfdStrategyNames.resolve(type, name, ignored -> {});
                router.forwardingRules().choose(Name.ROOT, spec);
                return NfdStrategyNames.nameOf(spec).toString().replace(STRATEGIES, "");
              })
          .orElse("unknown");
    } catch (InputException e) {
      return "refused";
    }
  }
}
