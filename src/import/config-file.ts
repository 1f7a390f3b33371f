import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { CommandError, quote } from "../base/diagnostic.js";
import { decodeOldText } from "../model/text.js";

export type ConfigFile = { readonly path: string; readonly text: string };

export function readConfigFile(path: string): ConfigFile | undefined {
  if (!existsSync(path) || !statSync(path).isFile()) return undefined;
  const bytes = readFileSync(path);
  return { path, text: decodeOldText(bytes, declaredCharset(bytes)) };
}

/** Python's `# -*- coding: gb2312 -*-`, if it names an encoding that is known here. */
function declaredCharset(bytes: Buffer): string | undefined {
  const label = /^(?:.*\n)?#.*coding[:=] *([\w-]+)/.exec(bytes.toString("latin1", 0, 500).replaceAll("\r", ""))?.[1];
  try {
    return label && !/^utf/i.test(label) ? new TextDecoder(label).encoding : undefined;
  } catch {
    return undefined;
  }
}

/** The file that the user named, or else the first of the usual places, which are relative to the source. */
export function findConfig(
  named: string | undefined,
  source: string,
  places: readonly string[],
): ConfigFile | undefined {
  const paths = named === undefined ? places.map((place) => join(source, place)) : [named];
  for (const path of paths) {
    const file = readConfigFile(path);
    if (file) return file;
  }
  if (named !== undefined)
    throw new CommandError(`${quote(named)} is not a file`, "give --config the old wiki's settings");
  return undefined;
}
