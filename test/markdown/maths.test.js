import { test } from "uvu";
import * as assert from "uvu/assert";
import { linesOf } from "../../dist/markdown/lines.js";
import { summaryOf, wordsOf } from "../../dist/markdown/words.js";
import { typeset } from "../../dist/publish/maths/typeset.js";
import { createRenderer } from "../../dist/wiki/renderer.js";
import { needsChromium, withTab } from "../support/browser.js";
import { withDeployed } from "../support/cloudflare/worker.js";
import { CREW_WIKI } from "../support/files.js";
import { htmlOf, VAULT } from "../support/pages.js";

const tex = String.raw;

function render(text, tool) {
  const [links, generator] = tool === "obsidian" ? [tool, null] : ["github", tool === "github" ? null : tool];
  const renderer = createRenderer({ links, generator, basePath: "", oldUrls: [], embeds: [], markup: {} }, { typeset });
  return renderer.render({ lines: linesOf(text, 1), sections: [] }).pieces;
}

/** The page with `{…}` for an inline formula and `{{…}}` for a displayed one, and without `<p>`. */
const outline = (text, tool) =>
  render(text, tool)
    .join("")
    .replace(/<math( display="block")?[^>]*alttext="([^"]*)".*?<\/math>/gs, (_, block, words) =>
      block ? `{{${words}}}` : `{${words}}`,
    )
    .replace(/<\/?p>|<br>/g, " ")
    .replace(/\s+/g, " ")
    .trim();

const CASES = [
  ["github", "$$\\frac{a}{b}\n=\nc$$", "{{a/b = c}}"],
  ["github", "So\n$$\na\n\n- b\n+ c\n$$\nthen", "So {{a−b + c}} then"],
  ["github", "So $$a\n=\nb$$ holds", "So {{a = b}} holds"],
  ["github", "> $$\n> a\n>\n> - b\n> $$", "<blockquote> {{a−b}} </blockquote>"],
  ["github", "- $$\na\n$$\n\nText\n\n$$\nb\n$$", "<ul> <li>{{a}}</li> </ul> Text {{b}}"],
  ["github", tex`$$\text{if $x$ is \$5}$$`, "{{if x is $5}}"],
  ["github", "- Cafe: $$\n- Bar: $$", "<ul> <li>Cafe: $$</li> <li>Bar: $$</li> </ul>"],
  ["github", "The shell's $$ is a number.\n\nPrint $$", "The shell's $$ is a number. Print $$"],
  ["github", "$$\n\n[//]: # (quince)\n\n$$", "$$ $$"],
  ["github", "a$`x*y*z`$b\n\n```math\nq\n```", "a{x∗y∗z}b {{q}}"],
  ["github", tex`$\newcommand{\R}[1]{#1_0}\def\k{2}$ $\R{x}^\k$`, "{x_0^2}"],
  ["github", tex`$$\DeclareMathOperator{\rk}{rank}$$ $\rk A$`, "{rank A}"],
  ["github", tex`$\require{mhchem}\ce{H2O}$`, "{H_2O}"],
  ["github", tex`$\begin{align}a&=b\label{x}\end{align}$`, "{{a = b}}"],
  ["github", tex`$$\begin{eqnarray}a&=&b\end{eqnarray}$$`, "{{a = b}}"],
  ["github", tex`$$a=b \\ c=d$$`, "{{a = b; c = d}}"],
  ["github", tex`\(x\) $n$th`, "(x) $n$th"],
  ["obsidian", tex`$n$th H$_2$O 2$\pi$ $HOME/$USER $5 or $6`, "{n}th H{_2}O 2{π} $HOME/$USER $5 or $6"],
  ["mkdocs", "\\(x_1\\) file\\(s\\)\n\n\\[\na\n=\nb\n\\]\n\n\\[optional\\]", "{x_1} file(s) {{a = b}} [optional]"],
  ["mkdocs", "\\begin{align}\na\n&=\n- b\n\\end{align}", "{{a = −b}}"],
  ["hugo", tex`\(x\)`, "{x}"],
  ["mdbook", tex`\\( x\_1 \\) and \\[ \sqrt y \\]`, "{x_1} and {{√y}}"],
  ["gitbook", "So $$x$$ is\n\n$$y$$", "So {x} is {{y}}"],
];
for (const [tool, text, expected] of CASES) {
  test(`${tool}: ${JSON.stringify(text)}`, () => assert.is(outline(text, tool), expected));
}

test("a macro holds in the page's sections, and a section's holds nowhere else", async () => {
  const text = "$\\def\\a{7}$\n\n::: only crew\n$\\a\\def\\b{8}$\n:::\n\n$\\b$";
  assert.match(await htmlOf(text, VAULT, "ana"), /<mn>7<\/mn>.*<code>\$\\b\$<\/code>/s);
});

test("search and summaries get a formula as a line of text", () => {
  const pieces = render(tex`Mass $E=mc^2$ in $\mathbb{R}$ if $a<b$. $$\frac{x+1}{\mathbf{v}}$$ End`, "github");
  assert.is(wordsOf(pieces), "Mass E = mc^2 in R if a < b. (x + 1)/v End");
  assert.is(summaryOf(pieces), "Mass E = mc^2 in R if a < b. End");
});

const PAGES = {
  "Home.md": tex`$\mathbb{R}$ $\mathbf{v}$ $\boxed{x}$ $\cancel{y}$ $\begin{pmatrix}a\\b\\c\end{pmatrix}$`,
  "Plain.md": "Text\n\n::: only crew\n$x$\n:::\n",
};

needsChromium(test)("Chromium sets formulas in our font, which a page fetches only if it shows one", () =>
  withDeployed({ ...CREW_WIKI, ...PAGES }, ({ url }) =>
    withTab(async (tab) => {
      const fontsOf = async (page) => {
        await tab.goto(`${url}/${page}`);
        return tab.evaluate(async () =>
          [...(await document.fonts.ready)].filter(({ status }) => status !== "unloaded").map(({ status }) => status),
        );
      };
      assert.equal([await fontsOf("Plain"), await fontsOf("Home")], [[], ["loaded"]]);
      const seen = await tab.evaluate(() => {
        const [letter, bold, boxed, cancelled, matrix] = document.querySelectorAll("math");
        const has = (root, isWanted) =>
          [...root.querySelectorAll("*")].some((each) => isWanted(getComputedStyle(each)));
        const heightOf = (selector) => matrix.querySelector(selector).getBoundingClientRect().height;
        return [
          letter.querySelector("mi").textContent + bold.querySelector("mi").textContent,
          has(boxed, ({ borderTopWidth }) => borderTopWidth === "1px"),
          has(cancelled, ({ clipPath }) => clipPath.startsWith("polygon")),
          heightOf("mo") > 0.8 * heightOf("mtable"),
        ];
      });
      assert.equal([seen, tab.problems], [["ℝ𝐯", true, true, true], []]);
    }),
  ),
);

test.run();
