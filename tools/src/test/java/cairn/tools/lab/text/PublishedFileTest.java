package cairn.tools.lab.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.util.input.InputException;
import com.google.common.primitives.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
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
    for (int length = 12; length < whole.length; length++) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertThatThrownBy(new PublishedFile(file)::read).isInstanceOf(InputException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "ISO-8859-1"})
  void eachListedEncodingGivesTheSameText(String charset) throws IOException {
    Path file = Files.writeString(folder.resolve("log"), "a\nK\u00f6ln", Charset.forName(charset));
    assertThat(new PublishedFile(file).read()).isEqualTo("a\nK\u00f6ln");
    try (Lines lines = new Lines(new PublishedFile(file))) {
      assertThat(lines.peek()).containsExactly("a", "K\u00f6ln");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", " \n"})
  void aSmallFileThatUnpacksForEverIsRefused(String filler) throws IOException {
    byte[] part = packed("zstd", filler.repeat(1 << 20));
    Path file = folder.resolve("log");
    Files.write(file, Bytes.concat(Collections.nCopies(10_000, part).toArray(byte[][]::new)));
    assertThatThrownBy(new PublishedFile(file)::read).hasMessageContaining("over the limit");
    try (Lines lines = new Lines(new PublishedFile(file))) {
      assertThatThrownBy(lines::peek).hasMessageContaining("the last 16 MiB");
    }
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
