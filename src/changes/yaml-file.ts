import type { FilePath } from "../base/paths.js";
import type { Overlay } from "../model/overlay.js";
import type { Source } from "../model/source.js";
import { foldKey } from "../model/yaml.js";
import { type YamlChange, YamlEditor, type YamlPath } from "../model/yaml-editor.js";
import type { NewValue } from "../model/yaml-splice.js";
import { rewrite, textToEdit } from "./text-file.js";

/** A file of users, of a group or of shares, open for editing. It need not exist yet. */
export class YamlFile extends YamlEditor {
  constructor(
    readonly source: Source,
    readonly path: FilePath,
  ) {
    super(textToEdit(source, path), path);
  }

  /** The path of a known key, as this file spells it: the build takes `Password` for `password`. */
  field(entry: YamlPath, key: string): YamlPath {
    return [...entry, this.keys(entry).find((spelt) => foldKey(spelt) === key) ?? key];
  }

  setField(entry: YamlPath, key: string, value: NewValue): void {
    this.set(...this.fieldChange(entry, key, value));
  }

  /** What `setField` does, for `setAll`. The entry may have no keys yet, as in `ana:`. */
  fieldChange(entry: YamlPath, key: string, value: NewValue): YamlChange {
    return this.keys(entry).length === 0 ? [entry, new Map([[key, value]])] : [this.field(entry, key), value];
  }

  deleteField(entry: YamlPath, key: string): void {
    const field = this.field(entry, key);
    if (this.get(field) !== undefined) this.delete(field);
  }
}

/** The files as they have been edited so far, in this order. */
export function overlayOf(...files: readonly YamlFile[]): Overlay {
  return new Map(files.map(({ source, path, text }) => rewrite(source, path, text)));
}
