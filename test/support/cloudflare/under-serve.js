// Node loads this first in each process of a test's `gatefold serve`. In the one that starts workerd, it changes the
// config, so that every test over HTTP runs against Cloudflare's asset binding and limits.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { bindingService, copyModules, FLAG, MAIN_MODULE } from "./config.js";

const file = process.argv.find((argument) => argument.endsWith("config.capnp"));
if (file) {
  let config = readFileSync(file, "utf8");
  for (const [from, to] of [
    ["modules = [", `compatibilityFlags = ["${FLAG}"], modules = [${MAIN_MODULE}`],
    ['"ASSETS", service = "assets"', '"ASSETS", service = "binding"'],
    ["services = [", `services = [${bindingService()}`],
  ]) {
    if (!config.includes(from)) throw new Error(`${import.meta.url} finds no ${from} in the config of serve`);
    config = config.replace(from, to);
  }
  writeFileSync(file, config);
  copyModules(dirname(file));
}
