package cairn.forwarder.daemon.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.packet.Name;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamePatternTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          ^<a><b>$ /a/b true
          ^<a><b>$ /a/b/c false
          ^<a> /a/b/c true
          ^<a> /ab false
          <b>$ /a/b true
          <b> /a/b/c true
          ^<>*<KEY><>{1,3}$ /a/KEY/1/self/v=1 true
          ^<>*<KEY><>{1,3}$ /a/KEY/1/2/3/4 false
          ^<>*<KEY><>{1,3}$ /a/KEY false
          ^<a>{2}$ /a/a true
          ^<a>{2,}$ /a false
          ^<a>{,2}$ / true
          ^<a>+<b>?$ /a/a true
          ^[<register><unregister>]$ /unregister true
          ^[^<KEY><nlsr>]*$ /a/nlsr false
          ^<%C1.Router><v=\\d+>$ /%C1.Router/v=12 true
          ^<32=sync>$ /sync false
          ^(<a><b>)*$ /a/b/a/b true
          ^(<a>*)*<b>$ /a/a/b true
          """)
  void matchesWholeComponents(String pattern, String name, boolean matches) {
    assertThat(new NamePattern(pattern).matches(Name.of(name))).isEqualTo(matches);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          ^(<>*)<KEY><>{1,3}$ /a/KEY/b/KEY/1 \\1 /a/KEY/b
          ^(<>)(<>*)$ /a/b/c \\2<x>\\1 /b/c/x/a
          ^<a>(<b>)?<c>$ /a/c \\1 /
          ^((<a>)<b>)<c> /a/b/c/d \\2\\1\\0 /a/a/b/a/b/c/d
          ^<(.*)\\.(.*)><DNS>(<>*) /example.org/DNS/www \\2\\1\\3 /org/example/www
          <k>(<>) /x/k/1/k/2 \\1 /2
          <k>(<>) /k/1/k/2 \\1 /1
          """)
  void expandsGroups(String pattern, String name, String template, String expanded) {
    assertThat(new NamePattern(pattern).expand(Name.of(name), template))
        .contains(Name.of(expanded));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "^<a", "^(<a>", "^[<a>", "<a>{3,2}", "<a>{x}", "<(>", "<a>{9999}"})
  void refusesWhatIsNoPattern(String text) {
    assertThatThrownBy(() -> new NamePattern(text)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void theLongestNameDoesNotMakeItBacktrackForEver() {
    assertThat(new NamePattern("(<>*)*(<>*)*<b>$").matches(Name.of("/a".repeat(2900)))).isFalse();
  }

  @Test
  void agreesWithARegularExpressionOverLetters() {
    Random random = new Random(1);
    List<String> units = List.of("a", "b", ".", "[^a]", "(ab?)", "(.b)");
    List<String> counts = List.of("", "", "*", "+", "?", "{2}", "{1,2}");
    for (int i = 0; i < 2000; i++) {
      StringBuilder plain = new StringBuilder();
      for (int left = random.nextInt(4); left >= 0; left--) {
        plain.append(units.get(random.nextInt(6))).append(counts.get(random.nextInt(7)));
      }
      String letters =
          Integer.toBinaryString(random.nextInt(64)).replace('0', 'a').replace('1', 'b');
      String pattern = "^" + plain.toString().replaceAll("[ab.]", "<$0>") + "$";
      assertThat(new NamePattern(pattern).matches(Name.of(letters.replaceAll(".", "/$0"))))
          .as("%s on %s", pattern, letters)
          .isEqualTo(letters.matches(plain.toString()));
    }
  }
}
