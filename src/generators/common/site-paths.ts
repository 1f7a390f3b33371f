import type { FilePath } from "../../base/paths.js";

/** A file's path from a folder, or undefined if it is not in there. */
export function pathWithin(folder: FilePath, file: FilePath): string | undefined {
  if (folder === "") return file;
  return file.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : undefined;
}

/** An address from `/`, with no empty step and no slash at its end. */
export function addressOf(...parts: readonly string[]): string {
  return `/${parts
    .flatMap((part) => part.split("/"))
    .filter((step) => step !== "" && step !== ".")
    .join("/")}`;
}

/** A tool's base address or URL as `basePath`: "/handbook", or "". */
export function basePathOf(written: string | undefined): string {
  return addressOf(written?.replace(/^([a-z]+:)?\/\/[^/]*/i, "") ?? "").replace(/^\/$/, "");
}

export function isOutsideUrl(url: string): boolean {
  return /^([a-z][\w+.-]*:|\/\/)/i.test(url);
}
