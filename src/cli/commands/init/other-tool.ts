import { type Command, Option } from "commander";
import { GENERATOR_NAMES } from "../../../base/generator-names.js";
import { TOP } from "../../../base/paths.js";
import { count, someOf } from "../../../base/plain-text.js";
import type { InitResult } from "../../../init/init.js";
import type { Survey } from "../../../init/survey.js";
import { shellWord } from "../../../system/shell.js";
import { printDiagnostics, printLine } from "../../terminal.js";

const EXAMPLES = 3;

export function withSiteOptions(command: Command): Command {
  const tool = new Option("--written-for <tool>", "the tool that the site was written for (default: detected)");
  return command
    .addOption(tool.choices([...GENERATOR_NAMES, "none"]))
    .option("--site <dir>", "the folder of that tool's settings (default: detected)");
}

export function printSites({ survey, otherSites, siteAbove }: InitResult): void {
  if (survey) {
    for (const line of describe(survey)) printLine(line);
    printDiagnostics(survey.doubts);
  }
  for (const { generator, folder } of otherSites.slice(0, EXAMPLES)) {
    const flags = `--written-for ${generator} --site ${shellWord(folder || ".")}`;
    printLine(`There is another site here. To take that one, delete gatefold.yml and run \`gatefold init ${flags}\`.`);
  }
  if (siteAbove) {
    printLine(
      `${siteAbove.folder} holds a site for ${siteAbove.generator}. If these are its pages, what it hides is published here.`,
    );
    printLine("In that case delete what was created, and run `gatefold init` in the repository's top folder.");
  }
}

function describe({ generator, folders, published, unpublished, inHtml, symlinks, unrendered }: Survey): string[] {
  const { label } = generator;
  const place =
    folders.length === 0 || folders.includes(TOP)
      ? ""
      : `, from ${someOf(folders.map((folder) => `${folder}/`))}. Nothing outside will`;
  const reasons = Array.from(unpublished, ([cause, files]) => `  ${someOf(files, EXAMPLES)}: ${cause}`);
  const pages = count(new Set(unrendered.map(({ file }) => file)).size, "page");
  return [
    `Found a site written for ${label}. ${count(published, "page")} will be published${place}.`,
    ...(reasons.length > 0
      ? [`${count([...unpublished.values()].flat().length, "file")} will not be, as in ${label}:`, ...reasons]
      : []),
    ...(inHtml.length > 0
      ? [`Gatefold makes pages only of Markdown, and so none of ${someOf(inHtml, EXAMPLES)}.`]
      : []),
    ...(symlinks.length > 0
      ? [`Gatefold leaves out ${count(symlinks.length, "symlink")}: ${someOf(symlinks, EXAMPLES)}.`]
      : []),
    unrendered.length > 0
      ? `Gatefold cannot render ${count(unrendered.length, "construct")} on ${pages}. \`gatefold check\` names each.`
      : "Gatefold found no construct that it cannot render.",
    ...(generator.rulesInService
      ? [`${label} keeps who may read in its service. Those rules did not come along: write them in gatefold.yml.`]
      : []),
  ];
}
