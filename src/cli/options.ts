import { existsSync, readdirSync, statSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { SETTINGS_FILE } from "../model/settings.js";
import { defaultStateFolder } from "../system/state.js";

export type InputFlags = { readonly input?: string };
export type OutputFlags = InputFlags & { readonly output?: string; readonly state?: string };
export type Folders = { readonly input: string; readonly output: string; readonly state: string };

export function withInput(command: Command): Command {
  const help = "the wiki's folder (default: content/ if it holds a gatefold.yml, else the current folder)";
  return command.option("--input <dir>", help);
}

export function withOutput(command: Command, outputDefault = ".gatefold/"): Command {
  return withInput(command)
    .option("--output <dir>", `where the build goes (default: ${outputDefault})`)
    .option(
      "--state <dir>",
      "where the signing key and sign-outs are kept (default: the output folder's name + -state)",
    );
}

export function formatOption(...more: string[]): Option {
  return new Option("--format <format>", "how to report").choices(["text", "json", ...more]).default("text");
}

export function portOption(): Option {
  return new Option("--port <n>", "the port to listen on; 0 picks a free one").default(8787).argParser((text) => {
    if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Give a number from 0 to 65535.");
    return Number(text);
  });
}

export function inputOf({ input }: InputFlags): string {
  const isFolder = existsSync("content") && statSync("content").isDirectory();
  return input ?? (isFolder && readdirSync("content").some((name) => SETTINGS_FILE.test(name)) ? "content" : ".");
}

export function foldersOf(flags: OutputFlags): Folders {
  const output = flags.output ?? ".gatefold";
  return { input: inputOf(flags), output, state: flags.state ?? defaultStateFolder(output) };
}
