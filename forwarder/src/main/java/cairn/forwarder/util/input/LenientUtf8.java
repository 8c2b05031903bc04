package cairn.forwarder.util.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;

/** Decodes UTF-8, and takes a byte that cannot be UTF-8 as Latin-1, so that names stay distinct. */
final class LenientUtf8 extends CharsetDecoder {
  private final CharsetDecoder strict = UTF_8.newDecoder();
  private final Runnable onLatin1;

  LenientUtf8(Runnable onLatin1) {
    super(UTF_8, 1, 1);
    this.onLatin1 = onLatin1;
    // For a file that ends within a character.
    onMalformedInput(CodingErrorAction.REPLACE);
  }

  @Override
  protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
    CoderResult result = strict.decode(in, out, false);
    while (result.isError()) {
      if (!out.hasRemaining()) {
        return CoderResult.OVERFLOW;
      }
      onLatin1.run();
      out.put((char) (in.get() & 0xff));
      result = strict.decode(in, out, false);
    }
    return result;
  }
}
