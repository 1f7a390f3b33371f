import { hexToUint8Array } from "uint8array-extras";
import { MEBIBYTE } from "../../src/base/bytes.js";

/** A push of many commits has a long body. One that is longer still is found by the next poll. */
const MAX_BYTES = 5 * MEBIBYTE;
const HMAC = { name: "HMAC", hash: "SHA-256" };

/** GitHub, Gitea and Forgejo sign the body, and GitLab sends the secret itself. Nothing in the body is used. */
export async function isSigned(request: Request, secret: string): Promise<boolean> {
  const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
  const key = await crypto.subtle.importKey("raw", encode(secret), HMAC, false, ["sign", "verify"]);
  const token = request.headers.get("X-Gitlab-Token");
  if (token !== null)
    return crypto.subtle.verify(HMAC, key, await crypto.subtle.sign(HMAC, key, encode(token)), encode(secret));

  const [, hex] = /^sha256=([\da-f]{64})$/i.exec(request.headers.get("X-Hub-Signature-256") ?? "") ?? [];
  const length = Number(request.headers.get("Content-Length") ?? Number.NaN);
  if (hex === undefined || !(length <= MAX_BYTES)) return false;
  return crypto.subtle.verify(HMAC, key, hexToUint8Array(hex), await request.arrayBuffer());
}
