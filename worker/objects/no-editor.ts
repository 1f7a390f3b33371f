// Stands in for the editor in the bundle of a wiki that names no `repo`. The worker never asks it anything, but
// Cloudflare refuses a deploy that drops a Durable Object's class.
import type { OpenDesk } from "../../src/format/editor-protocol.js";

export const openDesk: OpenDesk = () => {
  throw new Error("editing is off");
};
