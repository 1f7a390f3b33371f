import { chmodSync, existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { type Encoding, encodingOf } from "../model/text.js";
import { writeAtomically } from "./generated-folder.js";

/** A file's text, and all that is needed to write the same bytes back. A missing file is an empty one. */
export class TextFile {
  /** Without the BOM, and with the file's own line ends. */
  readonly text: string;
  readonly #path: string;
  readonly #bom: string;
  readonly #encoding: Encoding;
  readonly #mode: number | undefined;

  constructor(path: string) {
    const exists = existsSync(path);
    // Renaming over a symlink would replace the link and leave the real file as it was.
    this.#path = exists ? realpathSync(path) : path;
    this.#mode = exists ? statSync(path).mode & 0o777 : undefined;
    const bytes = exists ? readFileSync(path) : new Uint8Array();
    this.#encoding = encodingOf(bytes);
    const whole = new TextDecoder(this.#encoding, { ignoreBOM: true }).decode(bytes);
    this.text = whole.replace(/^\ufeff+/, "");
    this.#bom = whole.slice(0, whole.length - this.text.length);
  }

  encode(text: string): Uint8Array {
    const bytes = Buffer.from(this.#bom + text, this.#encoding === "utf-8" ? "utf8" : "utf16le");
    return this.#encoding === "utf-16be" ? bytes.swap16() : bytes;
  }

  write(text: string): void {
    writeAtomically(this.#path, this.encode(text), this.#mode);
    // The umask may have taken bits away.
    if (this.#mode !== undefined) chmodSync(this.#path, this.#mode);
  }
}
