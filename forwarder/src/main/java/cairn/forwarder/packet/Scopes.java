package cairn.forwarder.packet;

/** The prefixes that limit how far a packet travels, or keep it apart from content. */
public final class Scopes {
  public static final Name LOCALHOST = Name.of("/localhost");
  public static final Name LOCALHOP = Name.of("/localhop");

  /** Reserved for messages between the routers of a domain. */
  public static final Name CONTROL = Name.of("/32=cairn");

  private static final Name LOCALHOP_MANAGEMENT = Name.of("/localhop/nfd");

  private static final Name MANAGEMENT = Name.of("/localhost/nfd");
  private static final Name LISTINGS = MANAGEMENT.append("cairn");

  /** A dataset's name adds a version and a segment number to its request's. */
  private static final int DATASET_SUFFIX = 2;

  private Scopes() {}

  /** Whether the name is one that only the router's management may answer. */
  public static boolean isManagement(Name name) {
    return MANAGEMENT.isPrefixOf(name);
  }

  /**
   * Whether the Data is one of Cairn's privileged listings, and the Interest matches it only by a
   * shorter prefix than was asked for. Such an Interest could pick up another user's answer.
   */
  public static boolean isAnothersListing(Name data, Name interest) {
    return data.size() > interest.size() + DATASET_SUFFIX && LISTINGS.isPrefixOf(data);
  }

  /** False for traffic that is neither stored nor shown to a caching strategy. */
  public static boolean isContent(Name name) {
    return !LOCALHOST.isPrefixOf(name) && !LOCALHOP_MANAGEMENT.isPrefixOf(name);
  }
}
