import { required } from "../../base/invariant.js";
import type { EditFormDom } from "./form.js";
import { leaveOutQuoteMarks, lineAt, marksOutsideQuote } from "./quotes.js";

/** Stands in the text for a file's address, which the server chooses when it saves. */
const placeholderOf = ({ name }: File): string => `upload:${encodeURIComponent(name).replace(/[()]/g, "")}`;
const labelOf = ({ name }: File): string => name.replace(/[[\]]/g, "");
const linkTo = (file: File): string =>
  `${file.type.startsWith("image/") ? "!" : ""}[${labelOf(file)}](${placeholderOf(file)})`;

/** The files that were chosen, pasted or dropped, and will be sent with the text. */
export class Uploads {
  readonly #form: EditFormDom;
  #files: readonly File[] = [];

  constructor(form: EditFormDom) {
    this.#form = form;
    // Only those who may upload get this field.
    const chooser = form.element.querySelector<HTMLInputElement>("input[name=files]");
    if (chooser) this.#listen(chooser);
  }

  /** Those whose link is still in the text. */
  get linked(): File[] {
    return this.#files.filter((file) => this.#form.text.value.includes(placeholderOf(file)));
  }

  withLabel(label: string): File | undefined {
    return this.#files.find((file) => labelOf(file) === label);
  }

  #listen(chooser: HTMLInputElement): void {
    const { text } = this.#form;
    const take = (event: Event, transfer: DataTransfer | null): void => {
      text.classList.remove("dropping");
      // A word processor puts a picture of the text beside the text itself.
      if (!transfer?.files.length || (event.type === "paste" && transfer.types.includes("text/plain"))) return;
      event.preventDefault();
      this.#attach(transfer.files, chooser);
    };
    chooser.addEventListener("change", () => this.#attach(required(chooser.files, "the chosen files"), chooser));
    text.addEventListener("paste", (event) => take(event, event.clipboardData));
    text.addEventListener("drop", (event) => take(event, event.dataTransfer));
    text.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      text.classList.add("dropping");
    });
    text.addEventListener("dragleave", () => text.classList.remove("dropping"));
  }

  #attach(chosen: FileList, chooser: HTMLInputElement): void {
    const form = this.#form;
    const earlier = this.linked;
    const files = [...earlier];
    for (const file of chosen) files.push(withFreeName(file, files));
    const { bytes, count, tooLarge } = chooser.dataset;
    if (files.length > Number(count) || files.reduce((sum, { size }) => sum + size, 0) > Number(bytes)) {
      form.showProblem(required(tooLarge, "data-too-large"));
    } else {
      this.#files = files;
      typeOnOwnLines(form, files.slice(earlier.length).map(linkTo));
    }
    const transfer = new DataTransfer();
    for (const file of this.#files) transfer.items.add(file);
    chooser.files = transfer.files;
  }
}

function typeOnOwnLines(form: EditFormDom, lines: readonly string[]): void {
  const { text } = form;
  const { start, marks } = lineAt(text.value, text.selectionStart);
  const outer = text.selectionEnd === start ? marksOutsideQuote(text.value, start) : undefined;
  if (outer !== undefined) {
    form.type(lines.map((line) => `${outer}${line}\n`).join(""));
    return;
  }
  leaveOutQuoteMarks(text);
  const isLineStart = text.selectionStart === start + marks.length;
  // Above a blank line, a last line of only marks would be left over.
  const isAboveBlank = marks !== "" && /^\n[ \t>]*(?:\n|$)/.test(text.value.slice(text.selectionEnd));
  form.type([...(isLineStart ? [] : [""]), ...lines, ...(isAboveBlank ? [] : [""])].join(`\n${marks}`));
}

/** A second `image.png` becomes `image-2.png`. */
function withFreeName(file: File, others: readonly File[]): File {
  let { name } = file;
  for (let number = 2; others.some((other) => other.name === name); number++)
    name = file.name.replace(/(?=\.[^.]*$)|$/, `-${number}`);
  return new File([file], name, { type: file.type });
}
