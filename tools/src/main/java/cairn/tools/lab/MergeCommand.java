package cairn.tools.lab;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.report.Merger;
import cairn.tools.lab.report.ResultOptions;
import cairn.tools.lab.report.Results;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn merge}. */
@Command(
    name = "merge",
    description =
        "Join the parts that 'cairn lab --shard' or 'cairn traffic' wrote into one set of results.")
public final class MergeCommand implements Callable<Integer> {
  private static final int MAX_FOLDER_DEPTH = 8;

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "PART",
      arity = "1..*",
      description = "A JSON file, or a folder that holds part-*.json files at any depth.")
  private List<Path> parts = new ArrayList<>();

  @Option(names = "--partial", description = "Merge even if some parts are missing.")
  private boolean partial;

  @Mixin private ResultOptions output = new ResultOptions();

  @Override
  public Integer call() {
    CommandLine line = requireNonNull(spec).commandLine();
    Results results =
        Merger.merge(
            parts.stream().flatMap(part -> filesIn(part).stream()).distinct().toList(),
            missing -> {
              if (!partial) {
                throw new InputException(missing + "; add them, or merge the rest with --partial");
              }
              line.getErr().println("warning: " + Words.printable(missing));
            });
    if (results.runs().isEmpty()) {
      throw new InputException("these parts hold no runs; add the others");
    }
    output.prepare();
    output.deliver(results, line.getOut(), line.getErr());
    return 0;
  }

  private static List<Path> filesIn(Path part) {
    if (!Files.isDirectory(part)) {
      return List.of(part);
    }
    try (Stream<Path> files = Files.walk(part, MAX_FOLDER_DEPTH, FileVisitOption.FOLLOW_LINKS)) {
      List<Path> found =
          files
              .filter(file -> String.valueOf(file.getFileName()).matches("part-.*\\.json"))
              .sorted()
              .toList();
      if (found.isEmpty() && !Files.exists(part.resolve("results.json"))) {
        throw new InputException(
            part,
            "the folder holds no part-*.json or results.json; name the folder given to --out");
      }
      return found.isEmpty() ? List.of(part.resolve("results.json")) : found;
    } catch (IOException e) {
      throw TextFiles.failure(part, e);
    } catch (UncheckedIOException e) {
      throw TextFiles.failure(part, requireNonNull(e.getCause()));
    }
  }
}
