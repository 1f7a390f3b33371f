// `npx @11ty/eleventy` builds the demo wiki into .gatefold/, and `npx wrangler dev` serves it.
import { randomBytes } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import gatefold from "gatefold/eleventy";

export default function (eleventyConfig) {
  eleventyConfig.addPlugin(gatefold, { input: "content", output: ".gatefold" });
  eleventyConfig.setQuietMode(true);

  // `wrangler dev` takes the worker's signing key from this file.
  if (!existsSync(".dev.vars")) {
    writeFileSync(".dev.vars", `GATEFOLD_SECRET=${randomBytes(32).toString("hex")}\n`, { mode: 0o600 });
  }
  return { dir: { input: "templates" }, templateFormats: ["11ty.js"] };
}
