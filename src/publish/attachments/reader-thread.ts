// Reads PDF and DOCX. It runs in a thread, which can be stopped if a file takes too much time or memory.
import { parentPort } from "node:worker_threads";
import { required } from "../../base/invariant.js";
import { wordsOf } from "../../markdown/words.js";
import { type Extracted, TEXT_LIMITS, type TextFormat, unread } from "./formats.js";

export type ReaderJob = { readonly format: Exclude<TextFormat, "text">; readonly bytes: Uint8Array };

async function pagesOfPdf(bytes: Uint8Array): Promise<string[]> {
  const { getDocumentProxy } = await import("unpdf");
  const pdf = await getDocumentProxy(bytes, { verbosity: 0, isEvalSupported: false });
  try {
    const texts: string[] = [];
    for (let characters = 0; texts.length < pdf.numPages && characters <= TEXT_LIMITS.characters; ) {
      const { items } = await (await pdf.getPage(texts.length + 1)).getTextContent();
      const lines = items.map((item) => ("str" in item ? item.str + (item.hasEOL ? "\n" : "") : "")).join("");
      // Typesetting divides words at the ends of lines.
      const text = lines.replace(/(?<=\p{Ll})[-\u00ad]\n(?=\p{Ll})/gu, "");
      texts.push(text);
      characters += text.length;
    }
    return texts;
  } finally {
    await pdf.loadingTask.destroy();
  }
}

/** By way of HTML, since mammoth's raw text has no footnotes, and joins the words on either side of a line break. */
async function textOfDocx(bytes: Uint8Array): Promise<string[]> {
  const { default: mammoth } = await import("mammoth");
  const options = {
    includeEmbeddedStyleMap: false,
    convertImage: mammoth.images.imgElement(async () => ({ src: "" })),
  };
  const { value } = await mammoth.convertToHtml({ buffer: Buffer.from(bytes) }, options);
  return [linesOf(value).join("\n")];
}

/** A line for each paragraph, and for each row of a table, with tabs between its cells. */
function linesOf(html: string): string[] {
  return html
    .replace(/<tr>.*?<\/tr>/gs, (row) => row.replace(/<\/p>|<li>|<br \/>/g, " "))
    .split(/<\/(?:p|h\d|tr|ol|ul)>|<li\b[^>]*>|<br \/>/)
    .map((line) =>
      line
        .split(/<\/t[dh]>/)
        .map((cell) => wordsOf([cell]))
        .join("\t")
        .trimEnd(),
    )
    .filter((line) => line !== "");
}

async function read({ format, bytes }: ReaderJob): Promise<Extracted> {
  try {
    return { texts: await (format === "PDF" ? pagesOfPdf(bytes) : textOfDocx(bytes)) };
  } catch (error) {
    return error instanceof Error && error.name === "PasswordException"
      ? unread("it needs a password", "save it without one, if its text should be found")
      : unread(`it cannot be read as ${format}`, `see whether it opens, and save it as ${format} again`);
  }
}

const port = required(parentPort, "the main thread");
port.on("message", async (job: ReaderJob) => port.postMessage(await read(job)));
