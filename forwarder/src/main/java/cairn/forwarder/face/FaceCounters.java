package cairn.forwarder.face;

/** One face's traffic. Bytes are whole frames, control traffic included. */
public final class FaceCounters {
  public long inInterests;
  public long inData;
  public long inNacks;
  public long inBytes;
  public long outInterests;
  public long outData;
  public long outNacks;
  public long outBytes;

  /** Frames that were malformed or oversized. */
  public long inInvalid;
}
