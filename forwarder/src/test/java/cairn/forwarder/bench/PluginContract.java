package cairn.forwarder.bench;

import static cairn.forwarder.bench.Contract.PLAIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Plugin;
import cairn.forwarder.core.plugin.loading.Catalogue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * A test that extends this holds every strategy and policy of its plug-ins, with their default
 * parameters, to what they owe their users.
 */
public abstract class PluginContract {
  private static final Map<String, Consumer<Contract>> CHECKS =
      new TreeMap<>(
          Map.of(
              "answers every request once, and repeats itself from a seed",
              Contract::answersEveryRequestOnceAndRepeatsItselfFromASeed,
              "answers an Interest for a prefix",
              Contract::answersAnInterestForAPrefix,
              "delivers objects in segments of many sizes",
              Contract::deliversObjectsInSegmentsOfManySizes,
              "never serves stale Data as fresh",
              Contract::neverServesStaleDataAsFresh,
              "loses nothing while routers swap one by one",
              Contract::losesNothingWhileRoutersSwapOneByOne,
              "carries on without the first router",
              Contract::carriesOnWithoutTheFirstRouter,
              "works without a network file",
              Contract::worksWithoutANetworkFile));

  private final List<Plugin> plugins;
  private final Catalogue catalogue;

  protected PluginContract(Plugin... plugins) {
    this.plugins = List.of(plugins);
    catalogue = new Catalogue(this.plugins);
  }

  @TestFactory
  final Stream<DynamicTest> cachingStrategies() {
    return catalogue.strategies().stream()
        .flatMap(
            type ->
                checks(
                    type.name(),
                    type.summary(),
                    type.parameters(),
                    name ->
                        new Contract(
                            catalogue.strategy(name), PLAIN.eviction(), PLAIN.forwarding())));
  }

  @TestFactory
  final Stream<DynamicTest> evictionPolicies() {
    return catalogue.evictions().stream()
        .flatMap(
            type ->
                checks(
                    type.name(),
                    type.summary(),
                    type.parameters(),
                    name ->
                        new Contract(
                            PLAIN.strategy(), catalogue.eviction(name), PLAIN.forwarding())));
  }

  @TestFactory
  final Stream<DynamicTest> forwardingStrategies() {
    return plugins.stream()
        .flatMap(plugin -> plugin.forwardings().stream())
        .flatMap(
            type ->
                checks(
                    type.name(),
                    type.summary(),
                    type.parameters(),
                    name ->
                        new Contract(
                            PLAIN.strategy(), PLAIN.eviction(), catalogue.forwarding(name))));
  }

  private static Stream<DynamicTest> checks(
      String name,
      String summary,
      List<Parameter<?>> parameters,
      Function<String, Contract> contract) {
    List<DynamicTest> tests = new ArrayList<>();
    tests.add(
        named(
            name + " describes itself",
            () -> {
              assertThat(summary).isNotBlank();
              assertThat(parameters).extracting(Parameter::name).doesNotHaveDuplicates();
              assertThat(parameters).allSatisfy(p -> assertThat(p.description()).isNotBlank());
            }));
    CHECKS.forEach(
        (promise, check) ->
            tests.add(
                named(
                    name + " " + promise,
                    () -> {
                      assumeTrue(
                          parameters.stream().allMatch(p -> p.defaultText().isPresent()),
                          "it has a parameter without a default");
                      check.accept(contract.apply(name));
                    })));
    return tests.stream();
  }

  /** Maven reports a dynamic test by its number, so the failure itself says which it was. */
  private static DynamicTest named(String claim, Runnable check) {
    return dynamicTest(
        claim,
        () -> {
          try {
            check.run();
          } catch (AssertionError e) {
            throw new AssertionError("not true: " + claim + ": " + e.getMessage(), e);
          }
        });
  }
}
