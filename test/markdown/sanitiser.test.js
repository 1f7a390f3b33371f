import fc from "fast-check";
import { html, parseFragment } from "parse5";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { build, elementsOf, htmlOf, seeded, VAULT } from "../support/pages.js";

const FORBIDDEN =
  /^(script|style|iframe|frame|object|embed|form|button|textarea|select|base|link|meta|svg|template|noscript|xmp|title)$/;

/** What a browser would find in some HTML that could run, load a page, send a form or shadow `document.…`. */
function dangersIn(page) {
  return elementsOf(parseFragment(page)).flatMap(({ tagName, attrs, namespaceURI }) => {
    const isDangerous = ({ name, value }) => {
      if (/^on|^(style|srcdoc|action|formaction|target|ping|is|data-.*)$/.test(name)) return true;
      // In MathML it says whether an operator is a prefix.
      if (name === "form") return namespaceURI === html.NS.HTML;
      if (name === "name") return tagName === "img";
      if (!/^(href|src)$/.test(name) || !URL.canParse(value, "https://wiki.example/")) return false;
      return !/^(https?|mailto|tel|ftp|ircs?|xmpp):|^data:image\/(png|gif|jpeg|webp);/i.test(
        new URL(value, "https://wiki.example/").href,
      );
    };
    const isLiveInput = tagName === "input" && !attrs.some(({ name }) => name === "disabled");
    const isBad = FORBIDDEN.test(tagName) || isLiveInput || namespaceURI === html.NS.SVG;
    return [...(isBad ? [tagName] : []), ...attrs.filter(isDangerous).map(({ name }) => `${tagName} ${name}`)];
  });
}

const ATTEMPTS = [
  "<script>go()</script>",
  "<img src=x onerror=go()>",
  "<details open ontoggle=go()>",
  '<a href="javascript:go()">x</a>',
  '<a href=" &#1;jav&#9;ascript&colon;go()">x</a>',
  '<a href="data:text/html,x">x</a> <a href="vbscript:go()">x</a>',
  '<img src="data:image/svg+xml,x">',
  '<video src="javascript:go()"><source src="javascript:go()" onerror=go()></video>',
  '<iframe srcdoc="x"></iframe><object data=x></object><embed src=x>',
  '<form action="/-/logout"><input name=a><button>x</button></form>',
  '<base href="//other.example"><meta http-equiv=refresh content=0><link rel=stylesheet href=x>',
  '<p style="position:fixed" data-sign-in>x</p><style>*{}</style>',
  "<svg><script>go()</script><a xlink:href=javascript:go()>x</a></svg>",
  '<img name="cookie"><img name="querySelectorAll" id="x">',
  '<noscript><p title="</noscript><img src=x onerror=go()>">',
  "<math><mtext><table><mglyph><style><img src=x onerror=go()></style></math>",
  "<form><math><mtext></form><form><mglyph><style></math><img src onerror=go()></style>",
  '<svg></p><style><a id="</style><img src=1 onerror=go()>"></svg>',
  '<div><xmp><a title="</xmp><img src=x onerror=go()>"></div>',
  "<select><template><style></select><img src=x onerror=go()></style></template></select>",
];
for (const attempt of ATTEMPTS) {
  test(`raw HTML is made safe: ${attempt}`, async () => {
    assert.ok(dangersIn(attempt).length > 0, "the check must see the danger in the input");
    assert.equal(dangersIn(await htmlOf(attempt)), []);
  });
}

const IN_MARKDOWN = [
  "[x](javascript:go()) <javascript:go()> ![x](data:image/svg+xml,x) [x](JaVa&#83;cript:go())",
  "[[x|javascript:go()]] [[javascript:go()]] ![[javascript:go()//.png]] [x](<\u0001javascript:go()>)",
  '![" onerror="go()](x "\\" onerror=\\"go()") ![[a.png|" onerror="go()]]',
  '```"><script>go()</script>\nx\n```',
  "```mermaid\n</pre><script>go()</script>\n```",
  "$\\href{javascript:go()}{x}$ $\\htmlStyle{a}{b}$ $\\text{<img src=x onerror=go()>}$",
  "> [!note] <img src=x onerror=go()>",
  "A[^1]^[<img src=x onerror=go()>]\n\n[^1]: x",
  "![<img src=x onerror=go()>](x)",
  '<a title="\n\n```\n" onclick="go()\n```\n\n">',
];
for (const text of IN_MARKDOWN) {
  test(`Markdown is made safe: ${JSON.stringify(text)}`, async () => {
    for (const style of [{}, VAULT]) assert.equal(dangersIn(await htmlOf(text, style)), []);
  });
}

test("raw HTML cannot close the page's own elements, or dress as a section or an include", async () => {
  assert.is(await htmlOf('</div></article></main><div class="only"><p class="include">x'), "<div><p>x</p></div>");
});

test("our own marks cannot be forged", async () => {
  const forged = ["&#0;0&#0;", "<!\ufdd0section 0>", "<!\ufdd00>", "<?\ufdd00>", "<!&#xfdd0;0>", "</\ufdd00>"];
  const text = `::: only crew\nquince\n:::\n\n\`\`\`\nmedlar\n\`\`\`\n\n<div>${forged.join("")}</div>\n\n${forged.join(" ")}`;
  const seen = await htmlOf(text, {}, "ana");
  assert.equal(seen.match(/quince|medlar|\0/g), ["quince", "medlar"]);
});

test("a forged address is checked again for its new attribute", async () => {
  const page = await htmlOf('![](data:image/png;base64,AA)\n\n<a href="&#xfdd0;0">x</a>');
  assert.match(page, "<a>x</a>");
});

test("maths cannot write to the build's output", async () => {
  const [written, { log, error }] = [[], console];
  console.log = console.error = (text) => written.push(text);
  await htmlOf("$\\message{a}\\errmessage{b}\\show c$").finally(() => Object.assign(console, { log, error }));
  assert.equal(written, []);
});

const FRAGMENTS = [
  ...[
    "\n",
    "\n",
    "\n\n",
    " ",
    "    ",
    "\t",
    "> ",
    "- ",
    "# ",
    "|",
    "|-|",
    "`",
    "```",
    "$",
    "$$",
    "\\",
    "*",
    "x",
    "\ufdd0",
    "\ud800",
  ],
  ...[
    ":::",
    "::: only crew\n",
    "::: only ben\n",
    "\n:::\n",
    "> [!only ben]",
    "[!note]",
    "<!--",
    "-->",
    "--!>",
    "%%",
    "%",
    "%2e%2e",
    "%ff",
  ],
  ...[
    "[[",
    "]]",
    "![[",
    "[",
    "]",
    "](",
    ")",
    "[^1]",
    "[^1]:",
    "[x]: ",
    "#",
    "^id",
    "/",
    "//",
    "../",
    "?",
    ":",
    "Home",
    "Vault",
    "hr/",
  ],
  ...[
    "pay.png",
    "_users.yml",
    "![[Vault]]",
    "![](hr/pay.png)",
    "javascript:",
    "data:",
    "https://github.com/a/b/wiki/",
    "&#9;",
    "&#xfdd0;0",
  ],
  ...[
    "<",
    ">",
    '"',
    "'",
    "<a href=",
    "<img src=",
    " onerror=go()",
    "<table>",
    "<td>",
    "<p>",
    "</p>",
    "</div>",
    "<b>",
    "<pre>",
  ],
  ...["script", "style", "svg", "math", "mtext", "noscript", "textarea", "select", "template", "form"].flatMap(
    (tag) => [`<${tag}>`, `</${tag}>`],
  ),
];

test("no jumble of marks crashes the build, runs script or gains access", async () => {
  const jumble = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 30, size: "max" }).map((parts) => parts.join(""));
  const hidden = { "Vault.md": "---\nacl: [crew]\n---\nquince", "hr/_acl.yml": "read: [crew]", "hr/pay.png": "x" };
  let built = 0;
  await fc.assert(
    fc.asyncProperty(jumble, jumble, fc.boolean(), async (before, after, isVault) => {
      const text = `Start\n${before}\n::: only crew\nquince\n:::\n${after}`;
      for (const each of [text, `Start\n${before}${after}`]) {
        const wiki = await build({ ...(isVault && VAULT), ...hidden, "Home.md": each });
        if (wiki.errors.length > 0) continue;
        built++;
        assert.equal([dangersIn(wiki.html("Home", "ana")), wiki.files()], [[], []]);
        assert.not.match(wiki.html(), "\0");
        // A fence that is opened before a section and closed after it makes it an example.
        if (!(before.includes("```") && after.includes("```")))
          assert.not.match(wiki.html() + wiki.markdown(), "quince");
      }
    }),
    seeded(500),
  );
  assert.ok(built > 300, `only ${built} were built`);
});

test.run();
