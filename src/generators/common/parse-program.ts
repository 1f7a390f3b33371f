// "#parse-program" in package.json: this file in a worker, and system/parse-program.ts under Node.

export { parse } from "@babel/parser";
