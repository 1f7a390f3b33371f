// What a config of workerd's needs, to run a worker with limits.js around it and asset-binding.js as its assets.
import { copyFileSync } from "node:fs";
import { join } from "node:path";

/** It must be the worker's first module. */
export const MAIN_MODULE = '(name = "limits.js", esModule = embed "limits.js"),';

export const FLAG = "nodejs_als";

/** The service `binding`, which reads the disk service `assets`. */
export const bindingService = (isTimed = false) => `(name = "binding", worker = (
  compatibilityDate = "2026-04-26",
  modules = [(name = "asset-binding.js", esModule = embed "asset-binding.js")],
  bindings = [(name = "FILES", service = "assets"), (name = "IS_TIMED", json = "${isTimed}")],
)),`;

export function copyModules(folder) {
  for (const name of ["limits.js", "asset-binding.js"])
    copyFileSync(new URL(name, import.meta.url), join(folder, name));
}
