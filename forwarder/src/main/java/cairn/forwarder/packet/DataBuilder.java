package cairn.forwarder.packet;

/** Encodes and signs a Data. */
public final class DataBuilder {
  private final Name name;
  private byte[] content = new byte[0];
  private int contentType;
  private long freshnessMillis;
  private long finalSegment = -1;
  private byte[] appMetaInfo = new byte[0];
  private Signer signer = Signer.DIGEST;

  public DataBuilder(Name name) {
    this.name = name;
  }

  public DataBuilder content(byte[] value) {
    content = value;
    return this;
  }

  public DataBuilder contentType(int value) {
    contentType = value;
    return this;
  }

  public DataBuilder freshnessMillis(long value) {
    freshnessMillis = value;
    return this;
  }

  public DataBuilder finalSegment(long value) {
    finalSegment = value;
    return this;
  }

  /** Adds the application's own encoded elements to the end of the MetaInfo. */
  public DataBuilder appMetaInfo(byte[] elements) {
    appMetaInfo = elements;
    return this;
  }

  public DataBuilder signedBy(Signer value) {
    signer = value;
    return this;
  }

  public Data build() {
    return Data.decode(encode());
  }

  public byte[] encode() {
    TlvWriter metaInfo = new TlvWriter();
    if (contentType != 0) {
      metaInfo.number(Tlv.CONTENT_TYPE, contentType);
    }
    if (freshnessMillis > 0) {
      metaInfo.number(Tlv.FRESHNESS_PERIOD, freshnessMillis);
    }
    if (finalSegment >= 0) {
      metaInfo.element(Tlv.FINAL_BLOCK_ID, new TlvWriter().number(Tlv.SEGMENT, finalSegment));
    }
    metaInfo.raw(appMetaInfo);
    TlvWriter out = new TlvWriter(name.byteSize() + content.length + 96).name(name);
    if (metaInfo.size() > 0) {
      out.element(Tlv.META_INFO, metaInfo);
    }
    out.element(Tlv.CONTENT, content).element(Tlv.SIGNATURE_INFO, signer.info());
    return out.element(Tlv.SIGNATURE_VALUE, signer.sign(out.toBytes())).wrap(Tlv.DATA);
  }
}
