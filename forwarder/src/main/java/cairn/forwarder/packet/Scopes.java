package cairn.forwarder.packet;

/** The prefixes that limit how far a packet travels, or keep it apart from content. */
public final class Scopes {
  public static final Name LOCALHOST = Name.of("/localhost");
  public static final Name LOCALHOP = Name.of("/localhop");

  /** Reserved for messages between the routers of a domain. */
  public static final Name CONTROL = Name.of("/32=cairn");

  private static final Name LOCALHOP_MANAGEMENT = Name.of("/localhop/nfd");

  private Scopes() {}

  /** False for traffic that is neither stored nor shown to a caching strategy. */
  public static boolean isContent(Name name) {
    return !LOCALHOST.isPrefixOf(name) && !LOCALHOP_MANAGEMENT.isPrefixOf(name);
  }
}
