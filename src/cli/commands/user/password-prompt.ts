import { isUtf8 } from "node:buffer";
import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { hashSync } from "bcryptjs";
import { CommandError, printable } from "../../../base/diagnostic.js";
import {
  ADVISED_CHARACTERS,
  BCRYPT_COST,
  MAX_PASSWORD_BYTES,
  problemWithPassword,
} from "../../../format/password-rules.js";
import { printWarning } from "../../terminal.js";

const MAX_LINE_BYTES = 4096;

/** Asks at a terminal, or else reads the first line of standard input, and returns the password's hash. */
export async function readPasswordHash(name: string): Promise<string> {
  const password = process.stdin.isTTY ? await askTwice(name) : accept(await firstLine());
  if (problemWithPassword(password) === "known")
    printWarning("this is the demo's password, which `gatefold deploy` refuses");
  else if (problemWithPassword(password) === "short") {
    printWarning(
      `a password under ${ADVISED_CHARACTERS} characters is quick to crack for anyone who can read its hash`,
    );
  }
  return hashSync(password, BCRYPT_COST);
}

/** The worker compares in NFC, so that it does not matter how a keyboard composes é. */
function accept(typed: string): string {
  const password = typed.normalize("NFC");
  const problem = problemWithPassword(password);
  if (problem === "empty")
    throw new CommandError("the password is empty", "type one, or pipe it in as the first line of input");
  if (problem === "long") {
    throw new CommandError(
      `the password is over ${MAX_PASSWORD_BYTES} bytes, and bcrypt reads no more`,
      "choose a shorter one",
    );
  }
  if (problem === "control") {
    throw new CommandError("the password holds a control character", "use only what can be typed into a sign-in form");
  }
  return password;
}

async function firstLine(): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.includes("\n") || bytes.length > MAX_LINE_BYTES) break;
  }
  const line = bytes.includes("\n") ? bytes.subarray(0, bytes.indexOf("\n")) : bytes;
  if (line.length <= MAX_LINE_BYTES && !isUtf8(line)) {
    throw new CommandError("the password is not UTF-8", "convert it, or type it at a terminal");
  }
  return line.toString().replace(/^\ufeff|\r$/g, "");
}

async function askTwice(name: string): Promise<string> {
  // readline turns the terminal's echo off and does its own, which goes nowhere.
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: nowhere, terminal: true, historySize: 0 });
  terminal.on("SIGINT", () => {
    terminal.close();
    process.stderr.write("\n");
    // Dying of the signal is what tells a shell to stop its loop or script too.
    process.kill(process.pid, "SIGINT");
  });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const { value = "" }: { value?: string } = await lines.next();
    process.stderr.write("\n");
    return value;
  };
  try {
    const password = accept(await ask(`New password for ${printable(name)}: `));
    if ((await ask("Type it again: ")).normalize("NFC") === password) return password;
    throw new CommandError("the two passwords differ", "run the command again");
  } finally {
    terminal.close();
  }
}
