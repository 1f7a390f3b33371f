import { concatUint8Arrays, stringToUint8Array } from "uint8array-extras";
import { lazy } from "../base/collections.js";
import { blobId, digestOf } from "../base/digest.js";
import { oneLine } from "../base/one-line.js";
import type { EditRequest } from "../format/editor-protocol.js";

export type Upload = { readonly name: string; readonly bytes: Uint8Array };

/** A posted form. It is empty for a GET. */
export class Form {
  static readonly EMPTY = new Form(new Map(), []);

  private constructor(
    private readonly fields: ReadonlyMap<string, string>,
    readonly uploads: readonly Upload[],
  ) {}

  /** Null if the body cannot be parsed as a form. */
  static async read({ formType, isCutShort }: EditRequest, body: Uint8Array): Promise<Form | null> {
    const fields = new Map<string, string>();
    const uploads: Upload[] = [];
    if (formType === null) return Form.EMPTY;
    try {
      const whole = isCutShort ? withoutLastPart(body, formType) : body;
      const response = new Response(whole as Uint8Array<ArrayBuffer>, { headers: { "Content-Type": formType } });
      for (const [name, value] of await response.formData()) {
        if (typeof value === "string") fields.set(name, value.replace(/\r\n?/g, "\n"));
        else if (value.name !== "")
          uploads.push({ name: value.name, bytes: new Uint8Array(await value.arrayBuffer()) });
      }
    } catch {
      return null;
    }
    return new Form(fields, uploads);
  }

  /** The same for two forms with the same fields and files, however each was encoded. */
  readonly digest = lazy(() =>
    digestOf(JSON.stringify([[...this.fields], this.uploads.map(({ name, bytes }) => [name, blobId(bytes)])])),
  );

  has(name: string): boolean {
    return this.fields.has(name);
  }

  get(name: string): string {
    return this.fields.get(name) ?? "";
  }

  entries(): Iterable<readonly [name: string, value: string]> {
    return this.fields;
  }

  /** A file's text: it ends with one line end, unless it is empty. */
  text(name: string): string {
    const text = this.get(name).replace(/^\ufeff+/, "");
    return text === "" || text.endsWith("\n") ? text : `${text}\n`;
  }

  /** One line, with no control characters. */
  line(name: string): string {
    return oneLine(this.get(name));
  }
}

/** Ends a truncated multipart body after its last whole part. Files come last in our forms, so the text survives. */
function withoutLastPart(body: Uint8Array, type: string): Uint8Array {
  const delimiter = `\r\n--${/boundary="?([^";]+)/i.exec(type)?.[1]}`;
  const end = Math.max(0, lastIndexOf(body, stringToUint8Array(delimiter)));
  return concatUint8Arrays([body.subarray(0, end), stringToUint8Array(`${delimiter}--\r\n`)]);
}

function lastIndexOf(bytes: Uint8Array, sought: Uint8Array): number {
  for (let at = bytes.length - sought.length; at >= 0; at--) {
    if (bytes[at] === sought[0] && sought.every((byte, offset) => bytes[at + offset] === byte)) return at;
  }
  return -1;
}
