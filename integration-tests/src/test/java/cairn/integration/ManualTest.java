package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.router.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a rename or a release would leave behind in the manual. */
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final Path README = ROOT.resolve("README.md");

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (MatchResult link : find("\\]\\((?!https?:)([^)#]*)#?([^)]*)\\)", page)) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!Files.exists(target)
            || !(link.group(2).isEmpty() || anchorsOf(target).contains(link.group(2)))) {
          broken.add(page + ": " + link.group());
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void everyExampleThatIsNamedExists() throws IOException {
    for (Path page : pages()) {
      assertThat(find("examples/[\\w/.-]*\\w", page).stream().map(MatchResult::group))
          .as(page.toString())
          .allMatch(example -> Files.exists(ROOT.resolve(example)));
    }
  }

  @Test
  void readmeLeadsToEveryPage() throws IOException {
    assertThat(README)
        .content()
        .contains(
            pages().stream()
                .filter(page -> !page.equals(README))
                .map(page -> "(" + ROOT.relativize(page))
                .toList());
  }

  @Test
  void versionIsTheBuilds() {
    String version = Version.current();
    assertThat(ROOT.resolve("CITATION.cff")).content().contains("\nversion: " + version + "\n");
    assertThat(ROOT.resolve("CHANGELOG.md")).content().contains("\n## " + version + "\n");
    for (String file : List.of("docs/java.md", "examples/java-test/pom.xml")) {
      assertThat(ROOT.resolve(file)).content().contains("version>" + version + "<");
    }
    assertThat(ROOT.resolve("docs/installing.md")).content().contains("cairn-" + version + ".tar");
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> top = Files.list(ROOT);
        Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(top, docs).filter(file -> file.toString().endsWith(".md")).toList();
    }
  }

  /** As GitHub makes them. */
  private static List<String> anchorsOf(Path page) throws IOException {
    return find("(?m)^#+ (.*)", page).stream()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(title -> title.replaceAll("[^\\p{L}\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static List<MatchResult> find(String regex, Path page) throws IOException {
    return Pattern.compile(regex).matcher(Files.readString(page)).results().toList();
  }
}
