package cairn.tools.apps;

import net.named_data.jndn.Data;
import net.named_data.jndn.util.SignedBlob;

/** What came of an Interest. */
sealed interface Answer {
  /** Data, with the bytes that it came as, which are what its signature covers. */
  record Received(Data data, SignedBlob wire, boolean congested) implements Answer {}

  /** A Nack or a time-out, with the reason in words. */
  record Missed(boolean nacked, String reason) implements Answer {}
}
