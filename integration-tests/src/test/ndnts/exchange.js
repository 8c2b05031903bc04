// Serves a segmented object over each transport, and fetches each over each.
// usage: node exchange.js UNIX_SOCKET PORT WEBSOCKET_PORT
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { setTimeout as delay } from "node:timers/promises";

import { Forwarder } from "@ndn/fw";
import { enableNfdPrefixReg, list, RibEntry } from "@ndn/nfdmgmt";
import { TcpTransport, UdpTransport, UnixTransport } from "@ndn/node-transport";
import { Name } from "@ndn/packet";
import { BufferChunkSource, fetch, serve } from "@ndn/segmented-object";
import { WsTransport } from "@ndn/ws-transport";

const [socket, port, webSocketPort] = process.argv.slice(2);
const address = { host: "127.0.0.1", port: Number(port) };
const transports = {
  unix: (fw) => UnixTransport.createFace({ fw }, socket),
  tcp: (fw) => TcpTransport.createFace({ fw, l3: { local: true } }, address),
  udp: (fw) => UdpTransport.createFace({ fw, l3: { local: false } }, address),
  ws: (fw) => WsTransport.createFace({ fw, l3: { local: true } }, `ws://127.0.0.1:${webSocketPort}/`),
};

// Each application has a forwarder of its own, so that packets can only meet in the router.
async function connect(kind) {
  const fw = Forwarder.create();
  return { fw, face: await transports[kind](fw) };
}

const admin = await connect("unix");

async function awaitRoute(name) {
  for (let attempt = 0; attempt < 600; attempt++) {
    const routes = await list(RibEntry, { cOpts: { fw: admin.fw } });
    if (routes.some((route) => route.name.equals(name))) {
      return;
    }
    await delay(50);
  }
  assert.fail(`${name} was not registered`);
}

for (const serving of Object.keys(transports)) {
  const producer = await connect(serving);
  enableNfdPrefixReg(producer.face);
  for (const asking of Object.keys(transports)) {
    const name = new Name(`/ndnts/${serving}/${asking}`);
    const content = randomBytes(300_000);
    serve(name, new BufferChunkSource(content, { chunkSize: 4000 }), { pOpts: { fw: producer.fw } });
    await awaitRoute(name);
    const { fw } = await connect(asking);
    const fetched = await fetch(name, { fw });
    assert.ok(content.equals(fetched));
    console.log(`${serving} to ${asking}: ${fetched.length} bytes intact`);
  }
}
process.exit(0);
