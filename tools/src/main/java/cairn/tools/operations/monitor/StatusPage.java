package cairn.tools.operations.monitor;

import cairn.forwarder.daemon.status.Inspector;
import cairn.forwarder.daemon.status.Reports;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.report.Markup;
import com.google.common.base.Joiner;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Renders one reading of a router as HTML. To stay live, the page's script fetches it again and
 * replaces each element of class "part".
 */
final class StatusPage {
  static final int MAX_ROWS = 100;
  private static final String HIDDEN =
      "Only root, the router's user and members of its group see these names.";
  private static final int POPULAR_ROWS = 10;
  private static final Duration RECENT = Duration.ofSeconds(10);

  private final Reports.Status status;
  private final List<Reports.Face> faces;
  private final List<Reports.Route> routes;
  private final List<Reports.Prefix> prefixes;
  private final List<Reports.Popular> popular;
  private final List<Reports.PlacementMark> marks;
  private final Optional<DomainPanel> domain;
  private final History history;
  private final boolean showsNames;
  private final Markup page = new Markup();

  /**
   * Copies the router's state. This runs on the forwarding thread, so the rendering is left to
   * {@link #html}.
   */
  StatusPage(Inspector router, History history, boolean showsNames, Optional<DomainPanel> domain) {
    this.domain = domain;
    this.showsNames = showsNames;
    this.history = history;
    status = router.status();
    faces = router.faces();
    routes = router.routesUnder(Name.ROOT).limit(MAX_ROWS).toList();
    prefixes = router.prefixesUnder(Name.ROOT).limit(MAX_ROWS).toList();
    popular = showsNames ? router.popular(POPULAR_ROWS) : List.of();
    marks = showsNames ? router.marksUnder(Name.ROOT, MAX_ROWS).toList() : List.of();
  }

  String html() {
    String title = status.router().isEmpty() ? "Router status" : status.router();
    page.add(
        """
        <!DOCTYPE html><html lang='en'><head><meta charset='utf-8'>
        <meta name='viewport' content='width=device-width, initial-scale=1'><title>? · Cairn</title>
        <link rel='icon' href='data:,'><link rel='stylesheet' href='report.css'>
        <link rel='stylesheet' href='status.css'><script src='status.js' defer></script></head>
        <body><main><header><div class='part' id='title'><p class='brand'>Cairn</p><h1>?</h1>
        <p>Version ?, up ?</p></div><span id='state' role='status'></span></header>
        """,
        title,
        title,
        status.version(),
        Amounts.time(status.uptimeSeconds()));
    addTiles();
    half(
        "hit-ratio",
        "Hit ratio",
        "A dashed line shows a change of strategy.",
        HistoryChart.hitRatio(history.samples()));
    half(
        "rate",
        "Lookups a second",
        "Interests that were looked up in the store.",
        HistoryChart.rate(history.samples()));
    domain.ifPresent(this::addDomain);
    wide("strategies", "Strategies", "Counted since each was put in place.", strategies());
    half(
        "popular",
        "Most requested names",
        "At least this many requests; counts halve every minute.",
        popular());
    half(
        "marks",
        "Placement marks",
        marks.size() < MAX_ROWS
            ? "What the strategies have decided about names."
            : cutNote("marks"),
        marks());
    wide("neighbours", "Neighbours", "The Cairn routers that this one has links to.", neighbours());
    half(
        "prefixes",
        "The domain's prefixes",
        prefixes.size() < MAX_ROWS ? "The routers that serve each." : cutNote("prefixes"),
        prefixes());
    half(
        "routes",
        "Routes",
        status.routes() <= MAX_ROWS ? "Where Interests go." : cutNote("routes"),
        routes());
    wide(
        "faces",
        "Faces",
        faces.size() <= MAX_ROWS ? "Packets and bytes, in / out." : cutNote("faces"),
        faces());
    wide("drops", "Drops", "By cause, since the start.", drops());
    return page.add(
            "<footer><a href='metrics'>Metrics</a> · <a href='health'>Health</a></footer></main></body></html>\n")
        .toString();
  }

  private void addDomain(DomainPanel panel) {
    half(
        "domain",
        "The domain",
        "A circle's area is its store's hits, and a line's width the Data on its link. Squares are origins, and crosses have not answered.",
        panel.map());
    half(
        "routers",
        "Its routers",
        "Counted since each started. A request counts once, at the router where it entered the domain.",
        panel.table());
  }

  private void addTiles() {
    History.Sample recent = history.last(RECENT);
    String period = "in the last " + Amounts.time(RECENT.toSeconds());
    Reports.Store store = status.store();
    Reports.Disk disk = store.disk();
    page.add("<div class='part wide tiles' id='tiles'>");
    tile("Hit ratio", Amounts.percent(recent.hitRatio()), period);
    tile("Lookups a second", Amounts.count(Math.round(recent.rate())), period);
    tile(
        "Stored packets",
        Amounts.count(store.packets()),
        "%sof %s; %s; %s"
            .formatted(
                disk == null ? "" : Amounts.count(disk.packetsInMemory()) + " in memory, ",
                Amounts.count(store.capacity()),
                Amounts.bytes(store.bytes()),
                store.eviction()));
    if (disk != null) {
      tile(
          "Disk",
          Amounts.bytes(disk.bytes()),
          "of %s; %s packets; %s"
              .formatted(Amounts.bytes(disk.size()), Amounts.count(disk.packets()), disk.state()));
    }
    tile(
        "Pending Interests",
        Amounts.count(status.pending()),
        Amounts.count(status.count(Counter.AGGREGATED)) + " aggregated so far");
    tile(
        "Memory",
        Amounts.bytes(status.memory().heapBytes() + status.memory().directBytes()),
        Amounts.bytes(status.memory().heapBytes()) + " of it heap");
    page.add("</div>");
  }

  private void tile(String title, String figure, String note) {
    page.add(
        "<section><h2>?</h2><strong>?</strong><small>?</small></section>", title, figure, note);
  }

  private void half(String id, String title, String note, Markup body) {
    section("part", id, title, note, body);
  }

  private void wide(String id, String title, String note, Markup body) {
    section("part wide", id, title, note, body);
  }

  private void section(String style, String id, String title, String note, Markup body) {
    page.add(
        "<section class='?' id='?'><h2>?</h2><p class='note'>?</p>?</section>\n",
        style,
        id,
        title,
        note,
        body);
  }

  private static String cutNote(String table) {
    return "The first " + MAX_ROWS + "; 'cairn ctl " + table + "' lists more.";
  }

  private Markup strategies() {
    return new HtmlTable<>(status.strategies())
        .text("Prefix", Reports.Strategy::prefix)
        .text("Strategy", Reports.Strategy::strategy)
        .text(
            "Its own counters",
            row ->
                Joiner.on(", ")
                    .withKeyValueSeparator(" ")
                    .join(Maps.transformValues(row.counters(), Amounts::count)))
        .figure(
            "Hit ratio", row -> Amounts.percent((double) row.hits() / (row.hits() + row.misses())))
        .count("Hits", Reports.Strategy::hits)
        .count("Misses", Reports.Strategy::misses)
        .count("Stores", Reports.Strategy::stores)
        .count("Evictions", Reports.Strategy::evictions)
        .count("Errors", Reports.Strategy::errors)
        .or("None.");
  }

  private Markup popular() {
    return new HtmlTable<>(popular)
        .text("Name", Reports.Popular::name)
        .figure(
            "",
            row ->
                new Markup()
                    .add(
                        "<svg class='share' aria-hidden='true'><rect width='?%' height='8' rx='2'/></svg>",
                        100.0 * row.requests() / popular.get(0).requests()))
        .count("Requests", Reports.Popular::requests)
        .or(showsNames ? "Nothing has been requested lately." : HIDDEN);
  }

  private Markup marks() {
    return new HtmlTable<>(marks)
        .text("Name", Reports.PlacementMark::name)
        .text("Mark", Reports.PlacementMark::mark)
        .figure("Stored", row -> row.stored() ? "yes" : "no")
        .or(
            showsNames
                ? "None. Strategies that plan, such as top-down and dicc, mark the names to keep."
                : HIDDEN);
  }

  private Markup neighbours() {
    return new HtmlTable<>(status.neighbours())
        .text("Router", row -> row.name().isEmpty() ? row.uri() : row.name())
        .state("State", Reports.Neighbour::state)
        .text("", Reports.Neighbour::problem)
        .text(
            "Strategy",
            row -> row.strategy() + (row.runsAnotherStrategy() ? " (not this router's)" : ""))
        .figure("Delay", row -> row.delayMs() == null ? "" : row.delayMs() + " ms")
        .figure("Face", Reports.Neighbour::face)
        .figure("Data sent", row -> Amounts.bytes(row.contentDataBytes()))
        .figure("Control sent", row -> Amounts.bytes(row.controlBytes()))
        .or("None are configured.");
  }

  private Markup prefixes() {
    return new HtmlTable<>(prefixes)
        .text("Prefix", Reports.Prefix::prefix)
        .text("Router", Reports.Prefix::router)
        .text("State", row -> row.state() + (row.pinned() ? ", pinned" : ""))
        .count("Cost", Reports.Prefix::cost)
        .or("None. In a domain, each router announces what its applications register.");
  }

  private Markup routes() {
    return new HtmlTable<>(routes)
        .text("Prefix", Reports.Route::prefix)
        .text("Via", Reports.Route::via)
        .text("Origin", Reports.Route::origin)
        .figure("Face", Reports.Route::face)
        .count("Cost", Reports.Route::cost)
        .or("None yet. Producers register them, and the config can add them.");
  }

  private Markup faces() {
    return new HtmlTable<>(Metrics.neighboursFirst(faces).limit(MAX_ROWS).toList())
        .text("Face", row -> Long.toString(row.id()))
        .text("Remote", Reports.Face::remote)
        .text("Kind", row -> row.neighbour() ? "neighbour" : row.scope() + ", " + row.persistency())
        .state("State", row -> row.up() ? "up" : "down")
        .figure("Interests", row -> pair(row.inInterests(), row.outInterests()))
        .figure("Data", row -> pair(row.inData(), row.outData()))
        .figure("Nacks", row -> pair(row.inNacks(), row.outNacks()))
        .figure(
            "Bytes", row -> Amounts.bytes(row.inBytes()) + " / " + Amounts.bytes(row.outBytes()))
        .count("Invalid", Reports.Face::inInvalid)
        .figure(
            "Resent / lost",
            row -> row.reliability() ? pair(row.retransmissions(), row.losses()) : "off")
        .figure("Dropped / marked", row -> pair(row.queueDrops(), row.congestionMarks()))
        .or("Nothing is connected.");
  }

  private static String pair(long first, long second) {
    return Amounts.count(first) + " / " + Amounts.count(second);
  }

  private Markup drops() {
    return new HtmlTable<>(
            Stream.of(Counter.values())
                .filter(cause -> cause.isDrop() && status.count(cause) > 0)
                .toList())
        .text("Cause", Words::of)
        .text("What it counts", Counter::description)
        .count("Count", status::count)
        .or("Nothing has been dropped.");
  }
}
