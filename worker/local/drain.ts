import { MEBIBYTE } from "../../src/base/bytes.js";
import { blocksOf } from "../form.js";

const GRACE = { bytes: MEBIBYTE, ms: 2000 };

/**
 * Reads and drops what a route left of a request's body, within limits. Otherwise workerd closes the connection as it
 * answers, and a client that is still sending gets a reset in place of the refusal.
 */
export async function drain(request: Request): Promise<void> {
  if (!request.body || request.body.locked) return;
  const dropBlocks = async (): Promise<void> => {
    let size = 0;
    for await (const { length } of blocksOf(request)) {
      size += length;
      if (size > GRACE.bytes) return;
    }
  };
  await Promise.race([dropBlocks().catch(() => {}), scheduler.wait(GRACE.ms)]);
}
