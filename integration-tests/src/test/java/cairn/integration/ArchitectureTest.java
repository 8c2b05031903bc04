package cairn.integration;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.Internal;
import cairn.forwarder.Stable;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the code to the structure in docs/architecture.md. */
class ArchitectureTest {
  static final JavaClasses CAIRN =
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
  void theForwardingCoreKnowsNoDomain() {
    noClasses()
        .that()
        .resideInAPackage("cairn.forwarder.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "cairn.forwarder.domain..", "cairn.forwarder.router..", "cairn.forwarder.daemon..")
        .check(CAIRN);
  }

  @Test
  void builtInStrategiesUseOnlyThePublicApi() {
    for (JavaClass type : CAIRN.that(resideInAPackage("cairn.strategies.."))) {
      assertThat(type.getDirectDependenciesFromSelf())
          .filteredOn(use -> isInternal(use.getTargetClass()))
          .isEmpty();
      assertThat(type.getAccessesFromSelf())
          .filteredOn(use -> use.getTarget().isAnnotatedWith(Internal.class))
          .isEmpty();
    }
  }

  /** The compiler copies constants, so only the source shows where they came from. */
  @Test
  void builtInStrategiesNameNoInternalType() throws IOException {
    Pattern named = Pattern.compile("cairn\\.forwarder(\\.[a-z]\\w*)*\\.[A-Z]\\w*");
    try (Stream<Path> files = Files.walk(Path.of("..", "strategies", "src", "main", "java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(named.matcher(Files.readString(file)).results().map(MatchResult::group))
            .as("what %s names", file)
            .noneMatch(name -> isInternal(CAIRN.get(name)));
      }
    }
  }

  @Test
  void thePublicApiNamesOnlyItselfAndTheJdk() {
    for (JavaClass type : CAIRN) {
      if (isPublicApi(type)) {
        assertThat(
                type.getMembers().stream()
                    .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                    .filter(member -> !member.isAnnotatedWith(Internal.class))
                    .flatMap(member -> member.getAllInvolvedRawTypes().stream()))
            .as("the signatures of %s", type.getName())
            .noneMatch(
                used ->
                    isInternal(used)
                        || used.getName()
                            .matches("(com|org|io|cairn\\.strategies(?!\\.planning))\\..*"));
      }
    }
  }

  static boolean isPublicApi(JavaClass type) {
    return type.getName().matches("cairn\\.(forwarder|strategies\\.planning)\\..*")
        && type.getModifiers().contains(JavaModifier.PUBLIC)
        && !isInternal(type);
  }

  private static boolean isInternal(JavaClass used) {
    JavaClass type = used.getBaseComponentType();
    return type.getName().startsWith("cairn.forwarder.")
        && type.getEnclosingClass()
            .map(ArchitectureTest::isInternal)
            .orElseGet(
                () ->
                    type.isAnnotatedWith(Internal.class)
                        || (type.getPackage().isAnnotatedWith(Internal.class)
                            && !type.isAnnotatedWith(Stable.class)));
  }

  @Test
  void jndnStaysOffTheForwardingPath() {
    noClasses()
        .that()
        .resideOutsideOfPackages("cairn.tools..", "cairn.forwarder.embed")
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
    assertThat(listed).allMatch(name -> CAIRN.containPackage("cairn." + name));
    for (JavaClass type : CAIRN) {
      partOf(type, listed)
          .ifPresent(
              part ->
                  assertThat(
                          type.getDirectDependenciesFromSelf().stream()
                              .flatMap(use -> partOf(use.getTargetClass(), listed).stream()))
                      .as("what %s imports", type.getName())
                      .allMatch(used -> listed.indexOf(used) >= listed.indexOf(part)));
    }
  }

  private static List<String> packagesOnThePage() throws IOException {
    return Pattern.compile("^\\| `(\\w+\\.[\\w.]+)` \\|", Pattern.MULTILINE)
        .matcher(Files.readString(Path.of("..", "docs", "architecture.md")))
        .results()
        .map(row -> row.group(1))
        .toList();
  }

  /** Returns the listed package that holds the class, itself or through a sub-package. */
  private static Optional<String> partOf(JavaClass type, List<String> listed) {
    return listed.stream()
        .filter(name -> type.getName().startsWith("cairn." + name + "."))
        .max(Comparator.comparingInt(String::length));
  }
}
