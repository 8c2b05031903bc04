package cairn.forwarder.core.store.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.util.input.InputException;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoreFolderTest {
  @TempDir Path folder;

  private List<String> listing() throws IOException {
    return MoreFiles.listFiles(folder).stream()
        .map(file -> file.getFileName().toString())
        .sorted()
        .toList();
  }

  @Test
  void aMissingFolderIsMadeForItsOwnerAlone() throws IOException {
    Path store = folder.resolve("a/b");
    StoreFolder.check(store);
    assertThat(listing()).isEmpty();
    FolderDevice.open(store).close();
    assertThat(Files.getPosixFilePermissions(store))
        .allMatch(each -> each.name().startsWith("OWNER"));
    assertThat(store.resolve("cairn-store")).hasContent("Cairn disk store, format 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"thesis.tex", ".hidden", "cairn-store", "000000000001.packets"})
  void anotherFolderIsLeftUntouched(String file) throws IOException {
    Files.writeString(folder.resolve(file), "mine");
    assertThatThrownBy(() -> FolderDevice.open(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("not a Cairn store", file);
    assertThatThrownBy(() -> FolderDevice.open(folder.resolve(file)))
        .hasMessageContaining("not a folder");
    assertThat(listing()).containsExactly(file);
    assertThat(folder.resolve(file)).hasContent("mine");
  }

  @Test
  void aLaterFormatIsRefusedByName() throws IOException {
    Files.writeString(folder.resolve("cairn-store"), "Cairn disk store, format 12\nand more\n");
    assertThatThrownBy(() -> FolderDevice.open(folder))
        .hasMessageContainingAll("format 12", "reads format 1");
    assertThat(listing()).containsExactly("cairn-store");
  }

  @Test
  void oneRouterAtATimeHasTheFolder() throws IOException {
    Files.createDirectory(folder.resolve("lost+found"));
    FolderDevice first = FolderDevice.open(folder);
    assertThatThrownBy(() -> FolderDevice.open(folder.resolve(".")))
        .hasMessageContaining("in use by another router");
    assertThat(first.isAt(folder.resolve("."))).isTrue();
    first.close();
    FolderDevice.open(folder).close();
  }

  @Test
  void aStoreIsKnownByItsSegmentsWhenItsFormatFileIsDamaged() throws IOException {
    FolderDevice device = FolderDevice.open(folder);
    new SegmentFiles(device).create(new SegmentHeader(7, 1, 2, 3, 4, 512, new BitSet()));
    device.close();
    Files.writeString(folder.resolve("cairn-store"), "Cairn dosk store");
    FolderDevice.open(folder).close();
    assertThat(folder.resolve("cairn-store")).hasContent("Cairn disk store, format 1");
  }

  @Test
  void aStrangersFileInAStoreStays() {
    StoreOnDisk rig = new StoreOnDisk(StoreOnDisk.MB, 1);
    rig.device.files.put("notes.names", new byte[] {1});
    rig.restart();
    rig.fill("/a/", 300, 8000);
    assertThat(rig.erase("/")).isTrue();
    rig.restart();
    assertThat(rig.device.files).containsOnlyKeys("notes.names");
  }
}
