import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linesOf } from "../../dist/markdown/lines.js";
import { readBody } from "../../dist/markdown/read-body.js";
import { Renderer } from "../../dist/markdown/render.js";
import { ROOT } from "../support/files.js";

const OPTIONS = {
  style: "obsidian",
  basePath: "",
  oldUrls: [],
  strings: {},
  highlight: () => null,
  typeset: () => null,
};
const TEXT = "# A\n\n[[B]] [x] &copy; <b>c</b>[^1] #tag\n\n::: only crew\nIn\n:::\n\n![[C]]\n\n[x]: y\n[^1]: Note";
const render = (renderer, text) =>
  renderer.render(readBody(linesOf(text, 1), { links: "obsidian", generator: null }).passage);

test("a passage renders to plain data, whatever was rendered before it", () => {
  const used = new Renderer(OPTIONS);
  render(used, "# A\n[^1] [a](b)\n\n[x]: other\n[^1]: Other");
  assert.equal(JSON.parse(JSON.stringify(render(used, TEXT))), render(new Renderer(OPTIONS), TEXT));
});

test("the renderer runs without Node", async () => {
  const stdin = { contents: 'export { Renderer } from "./render.js";', resolveDir: join(ROOT, "dist/markdown") };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    write: false,
    globalName: "bundled",
    platform: "browser",
  });
  const bundled = runInNewContext(`${outputFiles[0].text}; bundled`, { atob });
  assert.is(
    JSON.stringify(render(new bundled.Renderer(OPTIONS), TEXT)),
    JSON.stringify(render(new Renderer(OPTIONS), TEXT)),
  );
});

test("a NUL in text that comes from no file makes no hole", () => {
  for (const start of ["", "<b>"])
    assert.is(render(new Renderer(OPTIONS), `${start}[[A]] \u00000\u0000 &#0;0&#0;`).pieces.length, 3);
});

test.run();
