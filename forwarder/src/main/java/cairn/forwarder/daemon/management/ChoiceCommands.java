package cairn.forwarder.daemon.management;

import cairn.forwarder.caching.ForwardingType;
import cairn.forwarder.core.pipeline.ForwardingRules;
import cairn.forwarder.core.plugin.loading.ForwardingSpec;
import cairn.forwarder.core.plugin.loading.NfdStrategyNames;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import java.util.Map;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The {@code strategy-choice} module, which sets forwarding strategies. Caching strategies are set
 * by {@link CairnCommands}.
 */
final class ChoiceCommands {
  private static final int MAX_CHOICES = 4096;
  private static final int CHOICE = 128;
  private static final Logger LOG = LoggerFactory.getLogger(ChoiceCommands.class);

  private final ForwardingRules rules;

  ChoiceCommands(ForwardingRules rules) {
    this.rules = rules;
  }

  void addTo(Dispatcher dispatcher) {
    dispatcher.command(
        "strategy-choice/set",
        Dispatcher.Format.needs(ControlField.NAME, ControlField.STRATEGY),
        this::set);
    dispatcher.command(
        "strategy-choice/unset", Dispatcher.Format.needs(ControlField.NAME), this::unset);
    dispatcher.dataset("strategy-choice/list", name -> list());
  }

  private ControlParameters set(AuthorizedCommand call) {
    Refusal.ifTooLong(call.prefix());
    Name asked = call.parameters().name(ControlField.STRATEGY);
    ForwardingType type =
        NfdStrategyNames.find(rules.catalogue(), asked).orElseThrow(this::unknown);
    Map<Name, ForwardingSpec> choices = rules.choices();
    Refusal.unless(
        choices.size() < MAX_CHOICES || choices.containsKey(call.prefix()),
        ControlResponse.OVERLOADED,
        "at most " + MAX_CHOICES + " prefixes may have a strategy");
    try {
      ForwardingSpec spec =
          NfdStrategyNames.resolve(
              type,
              asked,
              key -> LOG.warn("{} has no parameter {}", type.name(), Words.quote(key)));
      rules.choose(call.prefix(), spec);
      return call.parameters().with(ControlField.STRATEGY, NfdStrategyNames.nameOf(spec));
    } catch (InputException e) {
      throw new Refusal(ControlResponse.CONFLICT, String.valueOf(e.getMessage()));
    }
  }

  private Refusal unknown() {
    return new Refusal(
        ControlResponse.NOT_FOUND,
        rules.catalogue().forwardings().stream()
            .map(type -> type.name() + "/v=" + type.version())
            .collect(Collectors.joining(", ", "the forwarding strategies are ", "")));
  }

  private ControlParameters unset(AuthorizedCommand call) {
    Refusal.ifRoot(call.prefix());
    rules.unchoose(call.prefix());
    return call.parameters();
  }

  private TlvWriter list() {
    TlvWriter out = new TlvWriter();
    rules
        .choices()
        .forEach(
            (prefix, strategy) ->
                out.element(
                    CHOICE,
                    new TlvWriter()
                        .name(prefix)
                        .element(
                            ControlField.STRATEGY.type(),
                            new TlvWriter().name(NfdStrategyNames.nameOf(strategy)))));
    return out;
  }
}
