import axe from "axe-core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { needsChromium, withTab } from "../support/browser.js";
import { withDeployed } from "../support/cloudflare/worker.js";
import { CREW_WIKI } from "../support/files.js";
import { VAULT } from "../support/pages.js";

const WIDE = "wide".repeat(40);
const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="30"><rect width="60" height="30"/></svg>';
const HOME = `## Pictures
![](a.svg) <img src="a.svg"> [![](a.svg)](Part) <a href="Part"><img src="a.svg"></a>

## Tables
| | Name |
|---|---|
| a | ${WIDE} |
::: only everyone
| b | more |
:::

<table><tr><th>Raw</th></tr><tr><td>${WIDE}</td></tr></table>

<pre>${WIDE}</pre>

## The rest
- [x] done
- [ ] open
  > [!only everyone]
  > In a list[^a]
  >
  > [^a]: Inner note

- last

> [!tip]- Folded
> Text

$x^2$ and a note[^1]

![[Part]]

[^1]: Note
`;

needsChromium(test)("pictures with no text, wide tables, tasks, sections and includes pass axe-core on a phone", () =>
  withDeployed(
    { ...CREW_WIKI, ...VAULT, "Home.md": HOME, "Part.md": "Included[^1]\n\n[^1]: Its note", "a.svg": PICTURE },
    ({ url }) =>
      withTab(
        async (tab) => {
          await tab.goto(url);
          await tab.evaluate(axe.source);
          const { violations, passes } = await tab.evaluate(() => window.axe.run("article"));
          assert.equal(
            violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
            [],
          );
          for (const rule of ["image-alt", "link-name", "label", "scrollable-region-focusable"]) {
            assert.ok(
              passes.some(({ id }) => id === rule),
              `${rule} was not tried`,
            );
          }
          assert.equal(tab.problems, []);
        },
        { viewport: { width: 360, height: 700 } },
      ),
  ),
);

test.run();
