package cairn.integration.fuzz;

import com.google.common.primitives.Bytes;
import java.util.Arrays;
import java.util.List;

/** A parser to fuzz, with valid inputs to start from. */
interface Target {
  List<byte[]> seeds();

  /** Throws only if Cairn misbehaves: a refusal of the input is no finding. */
  void take(byte[] input);

  /** The input after a first byte that chooses how it is used. */
  static byte[] rest(byte[] input) {
    return Arrays.copyOfRange(input, Math.min(1, input.length), input.length);
  }

  static <T> T choose(byte[] input, List<T> choices) {
    return choices.get(input.length == 0 ? 0 : (input[0] & 0xff) % choices.size());
  }

  static byte[] choosing(int choice, byte[] rest) {
    return Bytes.concat(new byte[] {(byte) choice}, rest);
  }
}
