// Whole numbers in seven bits a byte, low bits first.

export function varintSize(value: number): number {
  return value < 1 << 7 ? 1 : value < 1 << 14 ? 2 : value < 1 << 21 ? 3 : value < 1 << 28 ? 4 : 5;
}

/** Returns the position after the number. */
export function writeVarint(bytes: Uint8Array, position: number, value: number): number {
  let [at, rest] = [position, value];
  for (; rest > 127; rest >>>= 7) bytes[at++] = (rest & 127) | 128;
  bytes[at] = rest;
  return at + 1;
}

export class VarintReader {
  constructor(
    private readonly bytes: Uint8Array,
    public position = 0,
  ) {}

  next(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++];
      if (byte === undefined) throw new Error("the search index is cut short");
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }
}
