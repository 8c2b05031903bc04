package cairn.tools.lab.trace;

import cairn.tools.lab.text.CsvFile;
import com.google.common.collect.ImmutableList;

/** What a column of a log can tell, and the headers that it goes by, the surest first. */
enum LogField {
  NAME(
      "name url uri cs-uri cs-uri-stem path object object-id obj-id content content-id item item-id key"),
  ROUTER("router"),
  CLIENT("client client-id client-ip c-ip remote-addr user user-id userid ip"),
  TIME("time timestamp ts datetime date-time date time-s time-ms time-us time-ns timestamp-ms"),
  SIZE("size bytes object-size obj-size sc-bytes");

  private final ImmutableList<String> headers;

  LogField(String headers) {
    this.headers = ImmutableList.copyOf(headers.split(" ", -1));
  }

  ImmutableList<String> headers() {
    return headers;
  }

  boolean isKnownAs(String header) {
    return headers.contains(CsvFile.key(header.replace("\"", "")));
  }
}
