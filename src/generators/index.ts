import type { GeneratorName } from "../base/generator-names.js";
import type { Generator } from "../model/generator.js";
import { docusaurus } from "./docusaurus/index.js";
import { gitbook } from "./gitbook/index.js";
import { jekyll } from "./jekyll/index.js";
import { vitepress } from "./vitepress/index.js";

export const GENERATORS: Readonly<Partial<Record<GeneratorName, Generator>>> = {
  docusaurus,
  vitepress,
  gitbook,
  jekyll,
};
