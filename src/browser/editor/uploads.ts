import { required } from "../../base/invariant.js";
import type { EditFormDom } from "./form.js";
import { say } from "./setup.js";

/** Stands in the text for a file's address, which the server chooses when it saves. */
export const placeholderOf = ({ name }: File): string => `upload:${encodeURIComponent(name).replace(/[()]/g, "")}`;
const PLACEHOLDER_LINK = /\[([^[\]\n]*)\]\((upload:[^()\s]+)\)/g;
const labelOf = ({ name }: File): string => name.replace(/[[\]\\|*`<%]/g, "");
const SHOWN_TYPE = /^image\/(png|jpeg|gif|webp|avif|svg\+xml|bmp)$/;

export const linkTo = (file: File): string =>
  `${SHOWN_TYPE.test(file.type) ? "!" : ""}[${labelOf(file)}](${placeholderOf(file)})`;

/** The files that were chosen, pasted or dropped, and will be sent with the text. */
export class Uploads {
  /** Only those who may upload get this field. */
  readonly chooser: HTMLInputElement | null;
  readonly #form: EditFormDom;
  /** Also those whose link was deleted, since Undo brings it back. */
  readonly #files: File[] = [];

  constructor(form: EditFormDom) {
    this.#form = form;
    this.chooser = form.element.querySelector("input[name=files]");
  }

  /** Those whose link is still in the text. */
  get linked(): File[] {
    return this.#files.filter((file) => this.#form.text.value.includes(`(${placeholderOf(file)})`));
  }

  withLabel(label: string): File | undefined {
    return this.#files.find((file) => labelOf(file) === label);
  }

  at(address: string): File | undefined {
    return this.#files.find((file) => placeholderOf(file) === address);
  }

  /** The new links in a text whose files are not here, as after a reload. */
  lostIn(text: string): { label: string; position: number }[] {
    return [...text.matchAll(PLACEHOLDER_LINK)].flatMap(({ 0: link, 1: label, 2: address = "", index }) =>
      this.at(address) || this.#form.text.defaultValue.includes(link)
        ? []
        : [{ label: label || address, position: index }],
    );
  }

  /** Gives the files under the names that they will be sent with. If they cannot be attached it says why, and gives none. */
  add(chosen: readonly File[]): File[] {
    const problem = this.#problemWith([...this.linked, ...chosen]);
    if (problem !== undefined) {
      this.#form.showWarning(problem);
      return [];
    }
    const known = this.#files.length;
    for (const file of chosen) this.#files.push(this.#withFreeName(file));
    return this.#files.slice(known);
  }

  /**
   * A second `image.png` becomes `image-2.png`. So does one whose name a lost file's link has: that link would show
   * the new file, and may have more readers.
   */
  #withFreeName(file: File): File {
    for (let number = 1; ; number++) {
      const name = number === 1 ? file.name : file.name.replace(/(?=\.[^.]*$)|$/, `-${number}`);
      const named = new File([file], name, { type: file.type });
      const address = placeholderOf(named);
      if (!this.at(address) && !this.#form.text.value.includes(`(${address})`)) return named;
    }
  }

  #problemWith(files: readonly File[]): string | undefined {
    if (!this.chooser) return say("may_not_upload");
    const { bytes, count, tooLarge } = this.chooser.dataset;
    const fits = files.length <= Number(count) && files.reduce((sum, { size }) => sum + size, 0) <= Number(bytes);
    return fits ? undefined : required(tooLarge, "data-too-large");
  }
}

const dataUrls = new WeakMap<File, Promise<string>>();

/** The content security policy allows `data:` pictures, and no `blob:` ones. */
export function dataUrlOf(file: File): Promise<string> {
  const url =
    dataUrls.get(file) ??
    new Promise<string>((resolve) => {
      const reader = new FileReader();
      reader.addEventListener("load", () => resolve(String(reader.result)));
      reader.readAsDataURL(file);
    });
  dataUrls.set(file, url);
  return url;
}
