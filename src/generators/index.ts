import type { GeneratorName } from "../base/generator-names.js";
import type { Generator } from "../model/generator.js";
import { azureDevOps } from "./azure-devops/index.js";
import { docusaurus } from "./docusaurus/index.js";
import { gitbook } from "./gitbook/index.js";
import { hugo } from "./hugo/index.js";
import { jekyll } from "./jekyll/index.js";
import { mdbook } from "./mdbook/index.js";
import { mkdocs } from "./mkdocs/index.js";
import { vitepress } from "./vitepress/index.js";

export const GENERATORS: Readonly<Record<GeneratorName, Generator>> = {
  mkdocs,
  docusaurus,
  vitepress,
  gitbook,
  jekyll,
  mdbook,
  hugo,
  "azure-devops": azureDevOps,
};
