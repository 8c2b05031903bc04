package cairn.tools.lab.replay;

import cairn.forwarder.daemon.requestlog.LoggedCommand;
import cairn.forwarder.daemon.requestlog.LoggedOrigin;
import cairn.forwarder.daemon.requestlog.RouterSetup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One line of a request log, as docs/advise.md describes it. An absent number is 0 or null. */
record LogLine(
    int format,
    @Nullable String router,
    double time,
    @Nullable String name,
    @Nullable String suffix,
    @Nullable String outcome,
    int size,
    double delayMs,
    boolean mustBeFresh,
    long freshnessMs,
    @Nullable Long lastSegment,
    @Nullable LoggedOrigin origin,
    @Nullable RouterSetup setup,
    @Nullable List<LoggedCommand> commands,
    long earlier,
    long skipped) {}
