package cairn.tools.operations.monitor;

import io.netty.handler.codec.http.HttpResponseStatus;

/** An HTTP response. */
record Reply(HttpResponseStatus status, String contentType, String body) {
  static Reply ok(String contentType, String body) {
    return new Reply(HttpResponseStatus.OK, contentType, body);
  }

  static Reply text(HttpResponseStatus status, String line) {
    return new Reply(status, "text/plain; charset=utf-8", line + "\n");
  }
}
