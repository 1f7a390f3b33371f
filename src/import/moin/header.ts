import { parseMoinAcl } from "../../dialects/moin/syntax.js";

export type Instruction = { readonly verb: string; readonly value: string; readonly line: string };

/** The run of `#` lines that opens a page, as the engine reads it. A comment has the verb "#". */
export function splitHeader(text: string): { instructions: Instruction[]; body: string } {
  const lines = text.split("\n");
  const end = lines.findIndex((line) => !line.startsWith("#") || line === "#");
  const instructions = lines.splice(0, end < 0 ? lines.length : end).map((line): Instruction => {
    const [, verb = "", value = ""] = /^#(#|[^ ]*)(.*)$/s.exec(line) ?? [];
    return { verb: verb.toLowerCase(), value: value.trim(), line };
  });
  return { instructions, body: lines.join("\n") };
}

export function aclOf(instructions: readonly Instruction[]): string | undefined {
  const lines = instructions.filter(({ verb }) => verb === "acl").map(({ value }) => value);
  if (lines.length <= 1) return lines[0];
  // The engine drops what follows the last entry of a line. Joined to the next line, it would change a name there.
  const tokens = lines.flatMap(parseMoinAcl).filter(({ kind }) => kind !== "leftover");
  return tokens.map(({ text }) => text).join(" ");
}
