// Whole numbers in seven bits a byte, low bits first; and texts, as their size and then their UTF-8.

const encoder = new TextEncoder();
const decoder = new TextDecoder();
const MAX_VARINT_BYTES = 5;
const NOT_ASCII = /[^\0-\x7f]/;

export class ByteWriter {
  #bytes = new Uint8Array(4096);

  /** The first `length` bytes are left for the caller to fill. */
  constructor(public length = 0) {}

  static sizeOf(text: string): number {
    return NOT_ASCII.test(text) ? encoder.encode(text).length : text.length;
  }

  varint(value: number): void {
    const bytes = this.#withRoom(MAX_VARINT_BYTES);
    let rest = value;
    for (; rest > 127; rest >>>= 7) bytes[this.length++] = (rest & 127) | 128;
    bytes[this.length++] = rest;
  }

  /** Returns the text's size. */
  text(text: string): number {
    if (NOT_ASCII.test(text)) return this.sizedBytes(encoder.encode(text));
    this.varint(text.length);
    const bytes = this.#withRoom(text.length);
    for (let index = 0; index < text.length; index++) bytes[this.length++] = text.charCodeAt(index);
    return text.length;
  }

  /** Writes the size of what `other` holds, and then that. */
  sized(other: ByteWriter): void {
    this.sizedBytes(other.#bytes.subarray(0, other.length));
  }

  sizedBytes(source: Uint8Array): number {
    this.varint(source.length);
    this.#withRoom(source.length).set(source, this.length);
    this.length += source.length;
    return source.length;
  }

  finish(): Uint8Array {
    return this.#withRoom(0).slice(0, this.length);
  }

  #withRoom(size: number): Uint8Array {
    if (this.length + size > this.#bytes.length) {
      const larger = new Uint8Array((this.length + size) * 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}

export class ByteReader {
  constructor(
    protected readonly bytes: Uint8Array,
    public position = 0,
  ) {}

  varint(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++];
      if (byte === undefined) throw new Error("the search index is cut short");
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  text(): string {
    const size = this.varint();
    this.position += size;
    return this.textAt(this.position - size, size);
  }

  /** For a short ASCII text, a loop is several times faster than a call of the decoder. */
  protected textAt(start: number, size: number): string {
    let text = "";
    for (let at = start; at < start + size; at++) {
      const byte = this.bytes[at] ?? 128;
      if (byte > 127) return decoder.decode(this.bytes.subarray(start, start + size));
      text += String.fromCharCode(byte);
    }
    return text;
  }
}
