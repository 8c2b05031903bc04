package cairn.integration;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.properties.CanBeAnnotated.Predicates.annotatedWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.Stable;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Holds the code to the structure in docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses CAIRN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              location -> !location.contains("-tests.jar") && !location.contains("/test-classes/"))
          .importPackages("cairn");

  @Test
  void packagesFormNoCycle() {
    slices().matching("cairn.(**)").should().beFreeOfCycles().check(CAIRN);
  }

  @Test
  void modulesImportOneWay() {
    noClasses()
        .that()
        .resideInAPackage("cairn.forwarder..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("cairn.strategies..", "cairn.tools..")
        .check(CAIRN);
    noClasses()
        .that()
        .resideInAPackage("cairn.strategies..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("cairn.tools..")
        .check(CAIRN);
  }

  @Test
  void strategiesSeeOnlyWhatAThirdPartysWould() {
    classes()
        .that()
        .resideInAPackage("cairn.strategies..")
        .should()
        .onlyDependOnClassesThat(
            resideOutsideOfPackage("cairn.forwarder..")
                .or(
                    resideInAnyPackage(
                        "cairn.forwarder",
                        "cairn.forwarder.caching",
                        "cairn.forwarder.input",
                        "cairn.forwarder.network"))
                .or(annotatedWith(Stable.class)))
        .check(CAIRN);
  }

  @Test
  void jndnStaysOffTheForwardingPath() {
    noClasses()
        .that()
        .resideOutsideOfPackage("cairn.tools..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("net.named_data..")
        .check(CAIRN);
  }

  @Test
  void routersHaveNoStaticState() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideOutsideOfPackage("cairn.tools..")
        .should()
        .beFinal()
        .check(CAIRN);
  }

  @Test
  void theArchitecturePageListsEachPackageAboveThoseItImports() throws IOException {
    List<String> listed = packagesOnThePage();
    assertThat(listed)
        .containsExactlyInAnyOrderElementsOf(
            CAIRN.stream()
                .map(ArchitectureTest::partOf)
                .flatMap(Optional::stream)
                .collect(toSet()));
    for (JavaClass type : CAIRN) {
      partOf(type)
          .ifPresent(
              part ->
                  assertThat(
                          type.getDirectDependenciesFromSelf().stream()
                              .flatMap(use -> partOf(use.getTargetClass()).stream()))
                      .as("what %s imports", type.getName())
                      .allMatch(used -> listed.indexOf(used) >= listed.indexOf(part)));
    }
  }

  private static List<String> packagesOnThePage() throws IOException {
    return Pattern.compile("^\\| `(\\w+\\.\\w+)` \\|", Pattern.MULTILINE)
        .matcher(Files.readString(Path.of("..", "docs", "architecture.md")))
        .results()
        .map(row -> row.group(1))
        .toList();
  }

  /** Such as {@code forwarder.packet}; empty outside Cairn and for a module's root package. */
  private static Optional<String> partOf(JavaClass type) {
    Matcher part = Pattern.compile("cairn\\.(\\w+\\.\\w+)").matcher(type.getPackageName());
    return part.lookingAt() ? Optional.of(part.group(1)) : Optional.empty();
  }
}
