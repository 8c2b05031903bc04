package cairn.forwarder.core.store.disk;

import cairn.forwarder.packet.Data;

/** A record that has been read back: its packet, and the fields of its header. */
record StoredData(Data data, Row row) {}
