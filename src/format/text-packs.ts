// The wiki's text, as a build stores it so that the editor need not fetch every file from the repository.

import { concatUint8Arrays, stringToUint8Array } from "uint8array-extras";
import { MEBIBYTE } from "../base/bytes.js";

const PACK_BYTES = MEBIBYTE;

/** Each file is a line with its blob id and its size, and then its bytes. */
export function* writeTextPacks(files: Iterable<readonly [id: string, bytes: Uint8Array]>): Generator<Uint8Array> {
  let parts: Uint8Array[] = [];
  let size = 0;
  for (const [id, bytes] of files) {
    parts.push(stringToUint8Array(`${id} ${bytes.length}\n`), bytes);
    size += bytes.length;
    if (size < PACK_BYTES) continue;
    yield concatUint8Arrays(parts);
    [parts, size] = [[], 0];
  }
  if (parts.length > 0) yield concatUint8Arrays(parts);
}

export function* readTextPack(packed: Uint8Array): Generator<readonly [id: string, bytes: Uint8Array]> {
  for (let position = 0; position < packed.length; ) {
    const start = packed.indexOf("\n".charCodeAt(0), position) + 1;
    const [id = "", size] = new TextDecoder().decode(packed.subarray(position, start)).split(" ");
    position = start + Number(size);
    if (start === 0 || !(position <= packed.length)) throw new Error("a pack of the wiki's text is damaged");
    yield [id, packed.subarray(start, position)];
  }
}
