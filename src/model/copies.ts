// The names that sync tools, editors, merges and file managers give to a copy of a file or a folder.

import { type FilePath, filePath } from "../base/paths.js";

const COPY = "copy|kopie|copie|copia|cópia|kopia|kopi|копия|副本|コピー|old|bak|backup|orig|original";

/** Each matches what was added to a name, whose extension has been taken off. */
const MARKS = [
  /\s*[([][^()[\]]*(?:conflict|konflikt|conflit|conflitto|冲突|競合)[^()[\]]*[)\]]/iu,
  /[\s._-]+(?:sync-)?conflict(?:ed)?(?:[\s._-].*)?$/i,
  /[._](?:BACKUP|BASE|LOCAL|REMOTE)[._]\d+$|~(?:HEAD|[\w.-]{1,50})$/,
  /-(?:DESKTOP|LAPTOP|PC|WIN)-[A-Z\d-]+$|-[\w’' -]*(?:MacBook|iMac|Mac-mini)[\w -]*$/,
  new RegExp(
    String.raw`(?:[\s._-]+(?:${COPY})|\s*\((?:another |\w+ )?(?:${COPY})(?: \d+)?\))(?:[\s_-]*\(?\d+\)?)?$`,
    "iu",
  ),
  /^(?:copy(?: \(\d+\))? of |kopie von |copie de |copia de |~\$|\.?#)|#$/iu,
  /\s?\(\d{1,2}\)$/,
  /^[\s\p{Cf}]+|[\s\p{Cf}.]+$/u,
];
/** What an editor or a merge adds after a file's extension. */
const SUFFIX =
  /(?<=\.\w{1,8})(?:~[\w.-]*|#|\.(?:bak|orig|old|tmp|backup|save|rej|sw.|icloud|\d+|~\d+~)){1,3}$|(?<=\.(?:md|ya?ml))\.(?:txt|md)$/i;
/** Obsidian, iCloud and the Finder number their copies, but so do people their chapters. */
const NUMBER = / \d$/;

export type Original = { readonly path: FilePath; readonly isSure: boolean };

/** The path of which this one seems to be a copy, or lies in a copy. That file need not exist. */
export function originalOf(path: FilePath): Original | null {
  const steps = path.split("/");
  let isSure = false;
  const originals = steps.map((step, index) => {
    const whole = index === steps.length - 1 ? step.replace(SUFFIX, "") : step;
    const extension = (index === steps.length - 1 && /(?<=.)\.\w{1,8}$/.exec(whole)?.[0]) || "";
    const stem = MARKS.reduce(
      (name, mark) => name.replace(mark, "") || name,
      whole.slice(0, whole.length - extension.length),
    );
    isSure ||= stem + extension !== step;
    return stem.replace(NUMBER, "") + extension;
  });
  const original = filePath(originals.join("/"));
  return original === path ? null : { path: original, isSure };
}
