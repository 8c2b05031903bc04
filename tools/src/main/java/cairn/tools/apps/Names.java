package cairn.tools.apps;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.tools.apps.endpoints.Segments;

/** The naming conventions of put, get and ping. */
final class Names {
  private Names() {}

  static Name parse(String uri) {
    try {
      Name name = Values.name(uri);
      for (int i = 0; i < name.size(); i++) {
        checkArgument(name.type(i) > Tlv.PARAMETERS_DIGEST, "give the name without a digest");
      }
      return name;
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  /** Where a producer tells the latest version of an object (Realtime Data Retrieval). */
  static Name metadataOf(Name object) {
    return object.append(Tlv.KEYWORD, "metadata".getBytes(UTF_8));
  }

  static boolean endsInVersion(Name name) {
    return Segments.versionOf(name) >= 0;
  }
}
