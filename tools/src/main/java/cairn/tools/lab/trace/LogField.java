package cairn.tools.lab.trace;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a column of a log can say about a request. Each field lists the headers that logs use for
 * it, the most reliable first. Headers are compared by their letters and digits alone.
 */
enum LogField {
  NAME(
      "name url requesturi uri csuri csuristem path object objectid objid content contentid item itemid key"
          + " csuripath requesturl requestpath urlpath clientrequesturi cachekey request"
          + " hashedhostpathquery hashedpathquery"),
  ROUTER("router"),
  CLIENT(
      "client clientid clientip cip remoteaddr user userid ip remoteip clienthost remoteaddress"),
  TIME(
      "time timestamp ts datetime date timeiso8601 timelocal msec relativeunix optime edgestarttimestamp",
      "s|secs?|seconds|[mun\u00b5](?:s|secs?)|(?:milli|micro|nano)s(?:econds)?|mins?|minutes|h|hours|days|ticks"),
  SIZE(
      "size bytes objectsize objsize sccontentlen scbytes bodybytessent bytessent responsesize"
          + " contentlength valuesize filesize edgeresponsebytes",
      "(?:[kmg]i?|kilo|mega|giga)?(?:b|bytes?|bits?)|packets|segments|blocks|sectors|pages"),
  HOST("cshost xhostheader httphost vhost servername clientrequesthost requesthost host"),
  QUERY("csuriquery querystring args query"),
  /** How many requests a row stands for, as in Meta's CacheLib traces. */
  COUNT("opcount"),
  METHOD(
      "method csmethod requestmethod httpmethod clientrequestmethod op operation opcode verb rw"),
  STATUS("status scstatus statuscode httpstatus responsecode response edgeresponsestatus");

  /** The fields for which a scenario can name columns. */
  static final ImmutableList<LogField> CHOOSABLE =
      ImmutableList.of(NAME, ROUTER, CLIENT, TIME, SIZE);

  /** JSON logs group their keys, as in {@code request.uri} and {@code httpRequest.status}. */
  private static final Pattern GROUP = Pattern.compile("^(http_?)?(request|req|response|res)\\.");

  private static final CharMatcher LETTER_OR_DIGIT =
      CharMatcher.forPredicate(Character::isLetterOrDigit);

  private final ImmutableList<String> headers;
  private final Pattern withUnit;

  LogField(String headers) {
    this(headers, "(?!)");
  }

  LogField(String headers, String units) {
    this.headers = ImmutableList.copyOf(headers.split(" ", -1));
    // The unit follows a separator, a bracket, "in", or a change to a capital letter.
    withUnit =
        Pattern.compile(
            "(.{1,80}?)(?:[-_ (\\[\uff08]{1,3}(?:in[-_ ])?|(?<=\\p{Ll})(?=\\p{Lu}))((?i:"
                + units
                + "))[)\\]\uff09]?");
  }

  /** Returns the header's place among this field's headers, or -1 if it is none of them. */
  int rank(String header) {
    int rank = headers.indexOf(lettersOf(header));
    Matcher parts = withUnit.matcher(header);
    return rank < 0 && parts.matches() ? headers.indexOf(lettersOf(parts.group(1))) : rank;
  }

  boolean isKnownAs(String header) {
    return !header.startsWith("/") && rank(header) >= 0;
  }

  /** Returns the unit that ends a header such as {@code time_ms} or {@code Size (KB)}. */
  Optional<String> unitIn(String header) {
    Matcher parts = withUnit.matcher(header);
    return parts.matches()
        ? Optional.of(parts.group(2).toLowerCase(Locale.ROOT))
        : Optional.empty();
  }

  /** Whether a cell holds nothing but one of this field's units, as in a row under the header. */
  boolean isUnit(String cell) {
    return cell.matches("[(\\[]?\\p{L}+[)\\]]?") && unitIn("x " + cell).isPresent();
  }

  private static String lettersOf(String header) {
    return LETTER_OR_DIGIT.retainFrom(
        GROUP.matcher(header.toLowerCase(Locale.ROOT)).replaceFirst(""));
  }
}
