// "#parse-program" in package.json: this file under Node. Few wikis need the parser, and it is slow to load.

import { createRequire } from "node:module";
import type * as Parser from "@babel/parser";

export const parse: typeof Parser.parse = (text, options) => {
  const parser: typeof Parser = createRequire(import.meta.url)("@babel/parser");
  return parser.parse(text, options);
};
