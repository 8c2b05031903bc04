package cairn.tools.lab.replay;

import cairn.forwarder.daemon.requestlog.RouterSetup;

/** What one router's log files say about the router, in whatever order they are read. */
final class RouterHistory {
  /** Its latest setup, and the line that this is on. */
  RouterSetup setup;

  String file;
  long line;
  long requests;
  double firstRequestAt = Double.MAX_VALUE;

  private double setupSeenAt;

  /** The start of the latest settings whose very first request is in the logs. */
  private double completeSince = -1;

  /** The start of the earliest settings in the logs, and how many of their requests are missing. */
  private double earliestSince = Double.MAX_VALUE;

  private long missing;

  RouterHistory(RouterSetup first, String file, long line) {
    this.setup = first;
    this.file = file;
    this.line = line;
  }

  void onSetup(RouterSetup seen, LogLine text, String inFile, long atLine) {
    double seenAt = Math.max(seen.since(), text.time());
    if (seen.since() > setup.since() || (seen.since() == setup.since() && seenAt >= setupSeenAt)) {
      setup = seen;
      setupSeenAt = seenAt;
      file = inFile;
      line = atLine;
    }
    if (text.earlier() == 0) {
      completeSince = Math.max(completeSince, seen.since());
    }
    if (seen.since() < earliestSince
        || (seen.since() == earliestSince && text.earlier() < missing)) {
      earliestSince = seen.since();
      missing = text.earlier();
    }
  }

  /**
   * Whether the logs hold all that happened since its store was empty under its latest settings.
   */
  boolean startsCold() {
    return setup.stored() == 0 && completeSince == setup.since();
  }

  /** Whether its earliest requests are missing, as they are once the log has rotated fully. */
  boolean lacksItsStart() {
    return missing > 0 && requests > 0;
  }
}
