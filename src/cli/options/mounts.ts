import { type Command, InvalidArgumentError } from "commander";
import { folderTree } from "../../system/folder-tree.js";
import type { MountOptions } from "../../system/mounting.js";

export type MountFlags = { readonly mounts?: boolean; readonly mount?: Readonly<Record<string, string>> };

export function withMountOptions(command: Command): Command {
  return command
    .option("--no-mounts", "fetch no mounted folder, and say nothing of what is in one")
    .option(
      "--mount <folder=dir>",
      "take a mounted folder from your own checkout of it; may be repeated",
      collectMount,
    );
}

export function mountOptionsOf({ mounts, mount = {} }: MountFlags): MountOptions {
  const local = Object.entries(mount).map(([folder, dir]) => [folder, () => folderTree(dir)]);
  return { closed: mounts === false, local: Object.fromEntries(local), fetches: new Map() };
}

function collectMount(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [folder, dir] = text.split(/=(.+)/s);
  if (!folder || !dir) throw new InvalidArgumentError("Write it like hr=../hr.");
  return { ...earlier, [folder.normalize("NFC")]: dir };
}
