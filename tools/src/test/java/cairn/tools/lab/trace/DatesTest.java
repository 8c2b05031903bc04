package cairn.tools.lab.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatesTest {
  private final Dates dates = new Dates(Optional.of(Dates.Order.MONTH_FIRST));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2021-05-09T14:03:07Z",
        "2021-05-09 14:03:07.000",
        "2021-05-09T19:33:07+05:30",
        "2021-05-09 14:03:07 UTC",
        "2021/05/09 14:03:07",
        "[09/May/2021:10:03:07 -0400]",
        "Sun, 09 May 2021 14:03:07 GMT",
        "Sun May  9 14:03:07 UTC 2021",
        "May 9, 2021 2:03:07 PM",
        "9.5.2021 14:03:07",
        "5/9/21 2:03:07 pm",
        "20210509140307",
        "2021-05-10 00:03:07 AEST",
        "2021-05-10 01:03:07 AEDT",
        "Sun May  9 09:03:07 EST 2021",
        "2021-05-09 16:03:07 +0200 CEST",
        "2021-05-09 16:03:07 Europe/Paris",
        "2021-05-09T16:03:07+02:00[Europe/Paris]",
        "2021-05-09 16:03:07.000000+02",
        "2021-05-09 14:03:07,000",
        "2021-05-09 16:03:07 GMT+02:00",
        "Sunday, 09-May-21 14:03:07 GMT",
        "Sun May  9 14:03:07 2021",
        "9 May 2021, 14:03:07",
        "05-09-2021 02:03:07\u202fPM",
        "5/9/2021 10:03:07 AM EDT",
        "20210509T140307Z"
      })
  void oneMomentInManySpellings(String text) {
    assertThat(dates.parse(text)).isEqualTo(Instant.parse("2021-05-09T14:03:07Z"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2021-02-30",
        "09/Mai/2021",
        "25:00:00",
        "noon",
        "May 9 14:03",
        "2021-05-09 25:00",
        "2021-05-09 14:03 +99"
      })
  void whatIsNoDateIsQuoted(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> dates.parse(text))
        .withMessageContaining(text);
  }
}
