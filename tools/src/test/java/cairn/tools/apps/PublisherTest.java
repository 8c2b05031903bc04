package cairn.tools.apps;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.daemon.trust.SigningKey;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.tools.apps.VersionDiscovery.Policy;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How {@code cairn put} follows a folder on disk, and how {@code cairn get} copies it. */
class PublisherTest extends TestNetwork {
  private final List<String> failures = new ArrayList<>();
  private Path folder;
  private Path copy;

  @BeforeEach
  void start() throws IOException {
    folder = Files.createDirectory(temporary.resolve("folder")).toRealPath();
    copy = temporary.resolve("copy");
    restart();
  }

  @Test
  void versionOutlastsATouchAndARestart() throws IOException {
    Path file = write("a", content(500));
    Name first = versionOf("/p/a");
    Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000));
    assertThat(versionOf("/p/a")).isEqualTo(first);
    restart();
    assertThat(versionOf("/p/a")).isEqualTo(first);
  }

  @Test
  void everyChangeGivesAHigherVersionEvenWithTheSameSizeAndTime() throws IOException {
    List<Name> versions = new ArrayList<>();
    for (byte value : new byte[] {1, 2, 1, 3}) {
      Files.setLastModifiedTime(write("a", new byte[] {value}), FileTime.fromMillis(1_000_000));
      assertThat(get("/p/a")).containsExactly(value);
      versions.add(versionOf("/p/a"));
      if (value == 2) {
        restart();
      }
    }
    assertThat(versions).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void lostOrDamagedIndexIsRebuiltWithTheSameVersion() throws IOException {
    write("a", content(500));
    Name first = versionOf("/p/a");
    for (Path entry : MoreFiles.fileTraverser().breadthFirst(temporary.resolve("index"))) {
      if (Files.isRegularFile(entry)) {
        Files.write(entry, new byte[3]);
      }
    }
    restart();
    assertThat(versionOf("/p/a")).isEqualTo(first);
  }

  @Test
  void otherSegmentSizeGivesAnotherVersion() throws IOException {
    write("a", content(500));
    Name first = versionOf("/p/a");
    segmentSize = 200;
    restart();
    assertThat(versionOf("/p/a")).isGreaterThan(first);
  }

  @Test
  void editInPlaceNeverShowsUnderTheOldVersion() throws IOException {
    byte[] content = content(500);
    write("a", content);
    Name old = versionOf("/p/a");
    byte[] edited = content.clone();
    edited[350] ^= 1;
    write("a", edited);
    assertThatThrownBy(() -> get(old.toString())).hasMessageContaining("seg=3");
    assertThat(written.toByteArray()).isEqualTo(Arrays.copyOf(content, 300));
    assertThat(get("/p/a")).isEqualTo(edited);
  }

  @Test
  void downloadUnderWaySurvivesTheFilesReplacement() throws IOException {
    byte[] content = content(500);
    Path file = write("a", content);
    Name old = versionOf("/p/a");
    Files.move(write("new", new byte[1]), file, StandardCopyOption.ATOMIC_MOVE);
    assertThat(get("/p/a")).hasSize(1);
    assertThat(get(old.toString())).isEqualTo(content);
  }

  @Test
  void deletedFileIsRefusedAtOnce() throws IOException {
    Path file = write("a", content(500));
    Name old = versionOf("/p/a");
    Files.delete(file);
    assertThatThrownBy(() -> get("/p/a")).hasMessageContaining("no such Data");
    assertThat(Duration.ofNanos(clock.now())).isLessThan(Duration.ofSeconds(1));
    assertThatThrownBy(() -> get(old.toString())).hasMessageContaining("no answer");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/p/...../secret",
        "/p/..%2Fsecret",
        "/p/sub%2Fa",
        "/p/sub/...../sub/a",
        "/p/a%00",
        "/p/%FF",
        "/p/.../sub/a",
        "/p/link",
        "/p/up/secret",
        "/p/up/folder/sub/a",
        "/p/sub/back/sub/a",
        "/p/key",
        "/p/key-link"
      })
  void nothingOutsideOrHiddenIsReachable(String name) throws IOException {
    write("sub/a", content(5));
    Files.createSymbolicLink(
        folder.resolve("link"), Files.write(temporary.resolve("secret"), content(5)));
    Files.createSymbolicLink(folder.resolve("up"), Path.of(".."));
    Files.createSymbolicLink(folder.resolve("sub/back"), Path.of(".."));
    Files.createSymbolicLink(folder.resolve("key-link"), write("key", content(5)));
    assertThatThrownBy(() -> get(name)).hasMessageContaining("no such Data");
    assertThat(new String(get("/p/32=ls"), UTF_8)).isEqualTo("sub/\0");
  }

  @Test
  void folderSwappedForALinkAfterTheCheckIsNotFollowed() throws IOException {
    write("sub/a", content(5));
    Source checked =
        new PublishedFolder(Name.of("/p"), folder, Set.of())
            .find(Name.of("/p/sub/a"))
            .orElseThrow();
    Files.createSymbolicLink(
        folder.resolve("sub"), Files.move(folder.resolve("sub"), temporary.resolve("outside")));
    assertThatThrownBy(() -> checked.opener().open()).isInstanceOf(IOException.class);
  }

  @Test
  void longNameLeavesLessRoomInASignedSegment() throws IOException {
    String path = ("d".repeat(200) + "/").repeat(5) + "a";
    byte[] content = content(20_000);
    write(path, content);
    segmentSize = 8000;
    signer = new SigningKey(Name.of("/p"), 1);
    restart();
    assertThat(get("/p/" + path)).isEqualTo(content);
  }

  @Test
  void wholeFolderIsCopiedAndThenBroughtUpToDate() throws IOException {
    List<String> names =
        new ArrayList<>(List.of("empty", "a b/%20", "a b/v=1", "x/y/...", "32=ls"));
    IntStream.range(0, 300).forEach(number -> names.add("many/" + number));
    for (String name : names) {
      write(name, content(name.equals("empty") ? 0 : 150));
    }
    Files.createDirectory(folder.resolve("none"));
    Files.createSymbolicLink(folder.resolve("link"), Path.of("many/1"));
    names.add("link");
    assertThat(copyFolder()).isEqualTo(names.size());
    write("x/new", content(5));
    write("many/1", content(5));
    names.add("x/new");
    assertThat(copyFolder()).isEqualTo(names.size());
    for (String name : names) {
      assertThat(copy.resolve(name)).hasSameBinaryContentAs(folder.resolve(name));
    }
    assertThat(copy.resolve("none")).isEmptyDirectory();
  }

  @Test
  void linksInTheTargetAreNotFollowed() throws IOException {
    write("sub/a", content(5));
    write("b", new byte[] {1});
    Path outside = Files.createDirectory(temporary.resolve("outside"));
    Files.createSymbolicLink(Files.createDirectory(copy).resolve("sub"), outside);
    Files.createSymbolicLink(copy.resolve("b"), outside.resolve("b"));
    assertThatThrownBy(this::copyFolder).hasMessageContaining("incomplete");
    assertThat(failures).singleElement().asString().contains("sub");
    assertThat(outside).isEmptyDirectory();
    assertThat(copy.resolve("b")).hasBinaryContent(new byte[] {1});
  }

  @Test
  void listingCannotLeadOutOfTheTarget() throws IOException {
    String entries = "../out\0../\0" + temporary.resolve("out") + "\0a/../../out\0";
    Publisher listing = publish("/p/32=ls", entries.getBytes(UTF_8));
    serve(
        (interest, reply) ->
            listing.answer(
                Names.endsInMetadata(interest.name())
                    ? new InterestBuilder(Name.of("/p/32=ls/32=metadata")).canBePrefix(true).build()
                    : interest,
                data ->
                    reply.accept(
                        Names.endsInMetadata(interest.name())
                            ? new DataBuilder(interest.name())
                                .content(Data.decode(data).content())
                                .encode()
                            : data)));
    assertThatThrownBy(this::copyFolder).hasMessageContaining("incomplete");
    assertThat(failures).hasSize(4).allMatch(failure -> failure.contains("not a file's name"));
    assertThat(copy).isEmptyDirectory();
    assertThat(temporary.resolve("out")).doesNotExist();
  }

  private long copyFolder() {
    Fetcher fetcher = fetcher(Policy.FRESH);
    VersionDiscovery.Found listing = await(fetcher.find(Name.of("/p")));
    return await(
        new FolderFetch(fetcher, failures::add, share -> {}).start(Name.of("/p"), listing, copy));
  }

  private void restart() {
    serve(publish(new PublishedFolder(Name.of("/p"), folder, Set.of(folder.resolve("key")))));
  }

  private Path write(String name, byte[] content) throws IOException {
    MoreFiles.createParentDirectories(folder.resolve(name));
    return Files.write(folder.resolve(name), content);
  }
}
