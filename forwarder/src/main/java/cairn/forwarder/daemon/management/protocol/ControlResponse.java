package cairn.forwarder.daemon.management.protocol;

import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import org.jspecify.annotations.Nullable;

/** The answer to a command, with one of NFD's status codes. */
public record ControlResponse(int code, String text, @Nullable ControlParameters body) {
  public static final int OK = 200;
  public static final int MALFORMED = 400;
  public static final int FORBIDDEN = 403;
  public static final int NOT_FOUND = 404;
  public static final int NOT_ACCEPTABLE = 406;
  public static final int CONFLICT = 409;
  public static final int NO_SUCH_FACE = 410;
  public static final int NAME_TOO_LONG = 414;
  public static final int FAILED = 500;
  public static final int UNSUPPORTED = 501;
  public static final int OVERLOADED = 503;
  public static final int UNREACHABLE = 504;

  /** The ContentType of a Data that holds a response in place of a dataset. */
  public static final int REFUSED_DATASET = 3;

  private static final int TYPE = 101;
  private static final int STATUS_CODE = 102;
  private static final int STATUS_TEXT = 103;
  private static final int MAX_TEXT = 600;

  public static ControlResponse ok(ControlParameters body) {
    return new ControlResponse(OK, "OK", body);
  }

  public static ControlResponse of(int code, String text) {
    return new ControlResponse(code, text, null);
  }

  /**
   * Whether a Data's content is a response instead of a dataset. No dataset starts with this TLV
   * type.
   */
  public static boolean isIn(byte[] content) {
    return content.length > 0 && content[0] == TYPE;
  }

  public static ControlResponse decode(byte[] content) {
    TlvReader fields = new TlvReader(content).expect(TYPE).children();
    int code = (int) fields.expect(STATUS_CODE).numberUpTo(Integer.MAX_VALUE);
    String text = fields.expect(STATUS_TEXT).text();
    return new ControlResponse(
        code,
        text,
        fields.find(ControlParameters.TYPE) ? ControlParameters.decode(fields.element()) : null);
  }

  public byte[] encode() {
    TlvWriter out = new TlvWriter().number(STATUS_CODE, code);
    out.text(STATUS_TEXT, text.substring(0, Math.min(text.length(), MAX_TEXT)));
    return (body == null ? out : out.raw(body.encode())).wrap(TYPE);
  }
}
