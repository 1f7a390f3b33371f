import { createHash, randomBytes } from "node:crypto";
import { formatMoment } from "../base/time.js";
import type { Settings } from "../model/settings.js";

/** Where `serve` listens unless it is told otherwise. */
const LOCAL_ORIGIN = "http://127.0.0.1:8787";

/** A new secret, and the fields that stand for it in git. It is in lower case, since URLs here ignore case. */
export function newTicket(expires: number, prefix = ""): { secret: string; fields: Map<string, string> } {
  const secret = prefix + randomBytes(20).toString("hex");
  const hash = createHash("sha256").update(secret).digest("hex");
  return {
    secret,
    fields: new Map([
      ["expires", formatMoment(expires)],
      ["hash", hash],
    ]),
  };
}

export function linkTo({ origin, basePath }: Settings, path: string): string {
  return `${origin ?? LOCAL_ORIGIN}${basePath}/-/${path}`;
}
