// Finds an object's version in both of the usual ways, and prints its content.
// usage: node fetch.js UNIX_SOCKET NAME
import assert from "node:assert/strict";

import { consume } from "@ndn/endpoint";
import { Keyword } from "@ndn/naming-convention2";
import { UnixTransport } from "@ndn/node-transport";
import { Interest, Name } from "@ndn/packet";
import { discoverVersion, fetch } from "@ndn/segmented-object";

const [socket, uri] = process.argv.slice(2);
const name = new Name(uri);
await UnixTransport.createFace({}, socket);

const version = await discoverVersion(name);
const metadata = await consume(
  new Interest(name.append(Keyword, "metadata"), Interest.CanBePrefix, Interest.MustBeFresh),
);
// The content is a Name, whose type and length take two bytes here.
assert.ok(version.equals(new Name(metadata.content.subarray(2))));
process.stdout.write(await fetch(version), () => process.exit(0));
