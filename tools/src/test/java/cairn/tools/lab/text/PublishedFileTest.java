package cairn.tools.lab.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.util.input.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedFileTest {
  @TempDir Path folder;

  private static byte[] packed(String method, String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(method, bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "xz", "bzip2", "zstd"})
  void joinedPartsAreAllReadAndACutFileIsRefused(String method) throws IOException {
    Path file = Files.write(folder.resolve("log"), packed(method, "Monday\n"));
    Files.write(file, packed(method, "Tuesday\n"), StandardOpenOption.APPEND);
    assertThat(new PublishedFile(file).read()).isEqualTo("Monday\nTuesday\n");

    byte[] whole = packed(method, "Wednesday\n");
    Files.write(file, Arrays.copyOf(whole, whole.length - 6));
    assertThatThrownBy(new PublishedFile(file)::read).isInstanceOf(InputException.class);
  }

  @Test
  void anArchiveIsNotTakenForText() throws IOException {
    Path file = Files.writeString(folder.resolve("log"), "PK\3\4rest");
    assertThatThrownBy(new PublishedFile(file)::read).hasMessageContaining("unpack it");
  }

  @Test
  void linesKeepTheirNumbersUnderAnyEnding() throws IOException {
    String first = "a".repeat((1 << 14) - 1);
    Path file = Files.writeString(folder.resolve("log"), first + "\r\nb\r\n\r\nc\rd\n\ne");
    List<String> read = new ArrayList<>();
    try (Lines lines = new Lines(new PublishedFile(file))) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        read.add(lines.number() + line);
      }
    }
    assertThat(read).containsExactly(1 + first, "2b", "4c", "5d", "7e");
  }
}
