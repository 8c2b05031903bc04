package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Data;

/** A packet as it was read back; the rest is as in its {@link Row}. */
record StoredData(Data data, Row row) {}
