package cairn.tools.lab.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --json} and {@code --out} options of the commands that end in results. */
public final class ResultOptions {
  private static final String FIGURES = "figures";

  @Option(names = "--json", description = "Print the results as JSON instead of a table.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Also write results.json, results.csv, report.html and figures/*.svg there. A partial run writes one JSON file for 'cairn merge' instead.")
  private @Nullable Path folder;

  /** Checks that the folder can be written, before a run that may take long. */
  public void prepare() {
    if (folder != null) {
      try {
        Files.delete(Files.createTempFile(Files.createDirectories(folder), ".cairn", ".tmp"));
      } catch (IOException e) {
        throw new InputException(
            folder, "not a folder that can be written; choose another for --out");
      }
    }
  }

  public boolean isJson() {
    return json;
  }

  public boolean keepsParts() {
    return json || folder != null;
  }

  public void deliver(Results results, PrintWriter out, PrintWriter err) {
    deliver(results, () -> ResultTable.print(results, out), out, err);
  }

  /** Delivers the results of a command that prints its own table. */
  public void deliver(Results results, Runnable printTable, PrintWriter out, PrintWriter err) {
    Results.HostPart host = results.host();
    if (json) {
      out.print(ResultJson.write(results));
    } else if (host != null) {
      out.println(
          Words.printable(host.router())
              + ": "
              + host.tally().requests
              + " requests, "
              + host.tally().satisfied
              + " answered, "
              + host.tally().originFetches
              + " served as origin");
    } else {
      printTable.run();
    }
    out.flush();
    if (folder != null) {
      Map<String, String> files = filesOf(results);
      replace(folder, files);
      err.println(
          "wrote "
              + files.keySet().stream()
                  .map(name -> name.replaceFirst("/.*", "/"))
                  .distinct()
                  .collect(Collectors.joining(", "))
              + " in "
              + Words.printable(folder.toString()));
    }
  }

  /** Parts have names of their own, so that all of them can share a folder. */
  private static Map<String, String> filesOf(Results results) {
    Results.Shard shard = results.shard();
    Results.HostPart host = results.host();
    if (shard != null) {
      return Map.of(
          "part-" + shard.number() + "-of-" + shard.count() + ".json", ResultJson.write(results));
    }
    if (host != null) {
      return Map.of(
          "part-run"
              + host.run().index()
              + "-router"
              + host.routers().indexOf(host.router())
              + ".json",
          ResultJson.write(results));
    }
    Map<String, String> files = new LinkedHashMap<>();
    HtmlReport report = new HtmlReport(results);
    files.put("results.json", ResultJson.write(results));
    files.put("results.csv", ResultCsv.of(results.runs()));
    files.put("report.html", report.page());
    report
        .figures()
        .forEach((name, figure) -> files.put(FIGURES + "/" + name, figure.asFile(name)));
    return files;
  }

  /**
   * Writes every file under a temporary name before it renames any, so that a failure leaves
   * earlier results whole.
   */
  private static void replace(Path folder, Map<String, String> files) {
    Function<String, Path> aside =
        name ->
            folder.resolve(
                "." + name.replace('/', '-') + "." + ProcessHandle.current().pid() + ".tmp");
    try {
      for (Map.Entry<String, String> file : files.entrySet()) {
        aside.apply(file.getKey()).toFile().deleteOnExit();
        Files.write(
            aside.apply(file.getKey()),
            file.getValue().getBytes(UTF_8),
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.DSYNC);
      }
      if (files.containsKey("report.html")) {
        removeOldFigures(Files.createDirectories(folder.resolve(FIGURES)));
      }
      for (String name : files.keySet()) {
        Files.move(aside.apply(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw new FailureException(
          "cannot write the results in " + folder + ": " + e.getMessage(), e);
    }
  }

  /** An earlier run's figure must not pass for this run's. Users' own files and copies stay. */
  private static void removeOldFigures(Path figures) throws IOException {
    try (DirectoryStream<Path> all = Files.newDirectoryStream(figures, "*.svg")) {
      for (Path file : all) {
        byte[] own = Figure.firstLineOf(String.valueOf(file.getFileName())).getBytes(UTF_8);
        if (Files.isRegularFile(file)
            && Arrays.equals(own, MoreFiles.asByteSource(file).slice(0, own.length).read())) {
          Files.delete(file);
        }
      }
    }
  }
}
