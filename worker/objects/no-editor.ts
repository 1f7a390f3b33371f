// Stands in for the editor in the bundle of a wiki that names no `repo`. The worker never calls it, but
// Cloudflare refuses a deploy that drops a Durable Object's class.
import type { OpenEditor } from "../../src/format/editor-protocol.js";

export const openEditor: OpenEditor = () => {
  throw new Error("editing is off");
};
