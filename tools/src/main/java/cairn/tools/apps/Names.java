package cairn.tools.apps;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import cairn.tools.apps.endpoints.Segments;

/** The naming conventions of put, get and ping. */
final class Names {
  private static final String METADATA = "metadata";
  private static final String LISTING = "ls";

  private Names() {}

  /** Parses a name from the command line. */
  static Name parse(String uri) {
    Name name = InputException.parsing("", () -> Values.name(uri));
    for (int i = 0; i < name.size(); i++) {
      if (name.type(i) <= Tlv.PARAMETERS_DIGEST) {
        throw new InputException("give the name without a digest");
      }
    }
    return name;
  }

  /** Returns the name that asks for an object's current version (Realtime Data Retrieval). */
  static Name metadataOf(Name object) {
    return object.append(Tlv.KEYWORD, METADATA.getBytes(UTF_8));
  }

  static Name listingOf(Name folder) {
    return folder.append(Tlv.KEYWORD, LISTING.getBytes(UTF_8));
  }

  static boolean endsInMetadata(Name name) {
    return endsInKeyword(name, METADATA);
  }

  static boolean endsInListing(Name name) {
    return endsInKeyword(name, LISTING);
  }

  static boolean endsInVersion(Name name) {
    return Segments.versionOf(name) >= 0;
  }

  static Name withoutVersion(Name name) {
    return endsInVersion(name) ? parentOf(name) : name;
  }

  static Name parentOf(Name name) {
    return name.prefix(name.size() - 1);
  }

  private static boolean endsInKeyword(Name name, String keyword) {
    return name.size() > 0 && name.type(-1) == Tlv.KEYWORD && name.at(-1).text().equals(keyword);
  }
}
