import { join } from "node:path";
import { run } from "../../support/cli.js";
import { FOLDER } from "./releases.js";

/** The `[term, description]` pairs under one heading of a help text. */
function entries(help, heading) {
  const block = new RegExp(`^${heading}:\\n(.*?)(?:\\n\\n|\\n$(?!.))`, "ms").exec(help)?.[1];
  return (block?.replace(/\n {3,}/g, " ").split("\n") ?? []).map((line) => line.trim().split(/ {2,}/));
}

const choicesIn = (description) => /\(choices: ((?:"[^"]*",? ?)+)/.exec(description)?.[1].match(/[\w-]+/g);
const defaultIn = (description) => /default: ("[^"]*"|\d\w*)\)$/.exec(description)?.[1].replaceAll('"', "");

/** `<value>`, `[value]`, `<value...>` or `[value...]`: what it is called in the help is free to change. */
const shapeOf = (placeholder) => placeholder.replace(/[^<>[\].]+/, "value");

/** What `--help` says that each command takes. */
export async function usagesOf(checkout, commands) {
  const script = join(FOLDER, "support/print-help.js");
  const { status, stdout, stderr } = await run([
    process.execPath,
    script,
    join(checkout, "bin/gatefold.js"),
    ...commands,
  ]);
  if (status !== 0) throw new Error(stderr);
  return stdout.split("\0").slice(0, -1).map(usageIn);
}

function usageIn(help) {
  const [, name, rest] = /^Usage: ([\w -]+?) (\[options\].*)/.exec(help);
  const flags = entries(help, "Options").flatMap(([term, description]) => {
    const [, spellings, value] = /^(.*?)(?: ([<[].*))?$/.exec(term);
    const takes = value ? shapeOf(value) : "nothing";
    const flag = { takes, choices: choicesIn(description), default: defaultIn(description) };
    return spellings.split(", ").map((spelling) => [spelling, flag]);
  });
  const described = entries(help, "Arguments");
  const placeholders = rest.match(/[<[](?!options\]|command\])[^>\]]+[>\]]/g) ?? [];
  return {
    name,
    arguments: placeholders.map((each, index) => ({ takes: shapeOf(each), choices: choicesIn(described[index]?.[1]) })),
    flags: Object.fromEntries(flags),
    subcommands: entries(help, "Commands")
      .map(([term]) => term.split(" ")[0])
      .filter((each) => each !== "help")
      .sort(),
  };
}
