import type { Diagnostic } from "../base/diagnostic.js";
import { count } from "../base/plain-text.js";
import { BROKEN_MOUNT } from "../publish/broken-mounts.js";
import type { BuildOptions, BuildResult } from "../publish/build.js";
import { describeSize } from "./describe.js";
import { printDiagnostics, withProgress } from "./terminal.js";

const BROKEN_LINKS_SHOWN = 10;

export async function buildAndReport(options: BuildOptions): Promise<BuildResult> {
  const { build } = await import("../publish/build.js");
  const started = performance.now();
  const built = await withProgress((progress) => build({ ...options, progress }));
  printBuildWarnings(built.warnings);
  console.log(`Built ${describeSize(built)} in ${((performance.now() - started) / 1000).toFixed(1)} s.`);
  return built;
}

export function printBuildWarnings(warnings: readonly Diagnostic[]): void {
  // A real wiki has hundreds of dead links, which must not bury a warning about access.
  const isLink = ({ code }: Diagnostic): boolean => code.startsWith("broken-") && code !== BROKEN_MOUNT;
  const links = warnings.filter(isLink);
  printDiagnostics([...links.slice(0, BROKEN_LINKS_SHOWN), ...warnings.filter((warning) => !isLink(warning))]);
  const unshown = links.length - BROKEN_LINKS_SHOWN;
  if (unshown > 0) console.error(`${count(unshown, "more broken link")}; \`gatefold check\` lists them all.`);
}
