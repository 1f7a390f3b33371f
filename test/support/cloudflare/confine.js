// Node loads this first in `gatefold deploy` and in wrangler. They can then connect to the stand-ins and to nothing
// else, and each other attempt is written to a file.
import { appendFileSync } from "node:fs";
import { Socket } from "node:net";
import { viaEdge } from "./via-edge.js";

const { api, edge, log } = JSON.parse(process.env.STAND_INS);
const allowed = [api, edge].map((origin) => new URL(origin).host);

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...args) {
  // `net.connect` passes its arguments on as one array.
  const [first, second] = args.flat();
  const { host, port, path } = typeof first === "object" ? first : { port: first, host: second };
  const address = path ?? `${host}:${port}`;
  if (allowed.includes(address)) return connect.apply(this, args);
  appendFileSync(log, `${address}\n`);
  throw new Error(`${address} is no stand-in`);
};

globalThis.fetch = viaEdge(edge);
