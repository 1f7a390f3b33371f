import type { FilePath } from "../base/paths.js";

/** Compared from the left, numbers before text. What has none goes last, by title. */
export type SortKey = readonly (number | string)[];

/** A menu as it is written, before it is made for a visitor. */
export type MenuItem =
  /** Without a label, the page's own is shown. Its items move up if it is hidden or missing, unless it `takesItems`. */
  | {
      readonly kind: "page";
      readonly file: FilePath;
      readonly label?: string;
      readonly items?: readonly MenuItem[];
      readonly takesItems?: true;
      /** For a page that stands for its folder: without it, its items stay in a group with this label. */
      readonly group?: string;
    }
  | { readonly kind: "group"; readonly label: string; readonly items: readonly MenuItem[] }
  | { readonly kind: "link"; readonly label: string; readonly url: string }
  /** Stands for the pages and folders in a folder, in their order. */
  | { readonly kind: "folder"; readonly folder: FilePath };
