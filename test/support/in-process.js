// Most of a short command's time goes into loading modules. Here a test file loads them once for all its commands.
import { Console } from "node:console";
import { Readable, Writable } from "node:stream";
import { GATEFOLD, SECRET, withoutProgress } from "./cli.js";
import { temporaryFolder } from "./files.js";

let calls = 0;
let queue = Promise.resolve();

/**
 * As `gatefold` in cli.js, but inside the test's process, one call at a time. It is not for a command that serves,
 * starts wrangler or must run alongside another, nor for a test of signals, terminals or how a process ends.
 */
export function inProcess(args, options = {}) {
  const result = queue.then(() => runMain(args, options));
  queue = result.catch(() => {});
  return result;
}

async function runMain(args, { cwd = temporaryFolder(), env = {}, stdin = "" }) {
  const [stdout, stderr] = [new Recorder(), new Recorder()];
  const before = process.cwd();
  process.chdir(cwd);
  const restores = [
    replace(globalThis, "console", new Console(stdout, stderr)),
    replace(process, "argv", [...GATEFOLD, ...args]),
    replace(process, "stdin", Readable.from([Buffer.from(stdin)])),
    replace(process, "stdout", stdout),
    replace(process, "stderr", stderr),
    ...Object.entries({ GATEFOLD_SECRET: SECRET, ...env }).map(([name, value]) => replace(process.env, name, value)),
  ];
  try {
    // A new query makes Node run this one module again.
    await import(`../../dist/cli/main.js?call=${calls++}`);
    return { status: process.exitCode ?? 0, stdout: stdout.text, stderr: withoutProgress(stderr.text) };
  } finally {
    process.exitCode = undefined;
    process.chdir(before);
    for (const restore of restores) restore();
  }
}

/** Sets a property, or deletes it if `value` is undefined. Returns a function that puts the old one back. */
function replace(object, name, value) {
  const define = (descriptor) => (descriptor ? Object.defineProperty(object, name, descriptor) : delete object[name]);
  const old = Object.getOwnPropertyDescriptor(object, name);
  define(value !== undefined && { value, configurable: true, enumerable: true, writable: true });
  return () => define(old);
}

class Recorder extends Writable {
  text = "";

  _write(chunk, _encoding, done) {
    this.text += chunk;
    done();
  }
}
