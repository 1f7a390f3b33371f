// Git hosts carry files as base64. workerd has native methods for it, which are ten times as fast as the library's on
// a large upload. Node 20 lacks them.

import { base64ToUint8Array, uint8ArrayToBase64 } from "uint8array-extras";

export function toBase64(bytes: Uint8Array & { toBase64?(): string }): string {
  return bytes.toBase64?.() ?? uint8ArrayToBase64(bytes);
}

/** Ignores the line breaks that GitHub puts in. */
export function fromBase64(text: string): Uint8Array {
  const native = Uint8Array as { fromBase64?(text: string): Uint8Array };
  return native.fromBase64?.(text) ?? base64ToUint8Array(text.replace(/\s/g, ""));
}
