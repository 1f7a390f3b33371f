import type { BuildOptions, BuildResult } from "../publish/build.js";
import { describeSize } from "./describe.js";
import { printGrouped, withProgress } from "./terminal.js";

export async function buildAndReport(options: BuildOptions): Promise<BuildResult> {
  const { build } = await import("../publish/build.js");
  const started = performance.now();
  const built = await withProgress((progress) => build({ ...options, progress }));
  printGrouped(built.warnings);
  console.log(`Built ${describeSize(built)} in ${((performance.now() - started) / 1000).toFixed(1)} s.`);
  return built;
}
