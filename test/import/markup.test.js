import { test } from "uvu";
import * as assert from "uvu/assert";
import { converted } from "../support/old-wikis.js";

const FENCE = "```";

const MOIN = {
  headings: ["= One =\n=== Three ===\n= not one", "# One\n\n### Three\n\n\\= not one"],
  emphasis: ["''a'' '''b''' --(c)-- __d__ x^2^ H,,2,,O", "*a* **b** ~~c~~ <u>d</u> x<sup>2</sup> H<sub>2</sub>O"],
  "styles that overlap": ["'''a ''b''' c''", "**a _b_** *c*"],
  code: ["`a*b` {{{ c`d }}}", "`a*b` ``c`d``"],
  lists: [" * a\n   more\n  1. b\n  1. c\n * d", "- a\n  more\n  1. b\n  2. c\n- d"],
  "a list's start": [" 1.#4 four\n 1. five", "4. four\n5. five"],
  definitions: [" oar:: a pole\n keel::\n :: a spine", "- **oar**: a pole\n- **keel**: a spine"],
  indentation: ["a\n b\nc", "a\n\n> b\n\nc"],
  "code in a list": [" * a\n {{{\nx\n}}}\n * b", `- a\n\n  ${FENCE}\n  x\n  ${FENCE}\n- b`],
  "nested braces": ["{{{{#!highlight c\n{{{\n}}}\n}}}}", `${FENCE}c\n{{{\n}}}\n${FENCE}`],
  admonition: ["{{{#!wiki tip\n'''Tip'''\n\nRow slowly.\n}}}", "> [!TIP]\n> Row slowly."],
  table: ["||'''a'''||'''b'''||\n||`x||y`||<)> 2||", "| a | b |\n| - | -: |\n| `x\\|\\|y` | 2 |"],
  "joined cells": [
    "||||a||\n||b||c||",
    '<table>\n<tr>\n<td colspan="2">a</td>\n</tr>\n<tr>\n<td>b</td>\n<td>c</td>\n</tr>\n</table>',
  ],
  csv: ['{{{#!csv ,\na,b\n"1,5",2\n}}}', "| a | b |\n| - | - |\n| 1,5 | 2 |"],
  WikiWords: [
    "BoatHouse !BoatHouse NoSuchPage Boat``House BoatHouse/TopFloor",
    "[[BoatHouse]] BoatHouse NoSuchPage BoatHouse [[BoatHouse/TopFloor]]",
  ],
  "free links": [
    "[[Café menu|food]] [[BoatHouse#Spare oars|oars]] [[Gone]]",
    "[food](Café-menu) [oars](BoatHouse#spare-oars) [Gone](Gone)",
  ],
  "anchors as MoinMoin spells them": [
    "[[BoatHouse#Auth_.28default.29|a]] [[BoatHouse#Gr.2BAPYA3w-e|b]] [[BoatHouse#A.2BW4mIxQ-|c]] [[BoatHouse#Spare_oars-1|d]]",
    "[a](BoatHouse#auth-default) [b](BoatHouse#größe) [c](BoatHouse#安装) [d](BoatHouse#spare-oars-1)",
  ],
  "relative links": ["[[../BoatHouse|up]] [[/Below|down]]", "[up](BoatHouse) [down](PAGE/Below)"],
  addresses: ["See https://example.com/a_b, ana@example.com.", "See <https://example.com/a_b>, <ana@example.com>."],
  interwiki: [
    "Tickets:42 [[Tickets:7|seven]] Other:BoatHouse",
    "[42](https://example.com/t/42) [seven](https://example.com/t/7) Other:BoatHouse",
  ],
  "older links": [
    '["Café menu"] [:BoatHouse:boats] [https://example.com site] a[[BR]]b',
    "[[Café menu]] [boats](BoatHouse) [site](https://example.com) a<br>b",
  ],
  attachments: [
    "{{attachment:BoatHouse/a b.png|plan}} [[attachment:BoatHouse/a b.png]]",
    "![plan](BoatHouse/a%20b.png) [a b.png](BoatHouse/a%20b.png)",
  ],
  "a sized picture": [
    "{{attachment:BoatHouse/a b.png||width=40}}",
    '<img src="BoatHouse/a%20b.png" alt="a b.png" width="40">',
  ],
  include: ["<<Include(BoatHouse, Boats, 2)>>", "## Boats\n\n![[BoatHouse]]"],
  "part of a page": ['<<Include(BoatHouse,,to="^----")>>', '`<<Include(BoatHouse,,to="^----")>>` [[BoatHouse]]'],
  footnote: ["<<TableOfContents>>a<<FootNote(''b'')>>", "a[^1]\n\n[^1]: *b*"],
  "unknown macro and parser": [
    "<<Tides(3)>>\n{{{#!dot\na -> b\n}}}",
    `\`<<Tides(3)>>\`\n\n${FENCE}dot\n#!dot\na -> b\n${FENCE}`,
  ],
  comments: ["a\n## to do\nb", "a\nb\n\n<!-- to do -->"],
  "Markdown's own marks": [
    "*a* <b> [c] snake_case 5$ :smile: &copy; :)",
    "\\*a\\* \\<b> \\[c] snake_case 5\\$ \\:smile: © 🙂",
  ],
  "plain text": ["#format plain\n''a''", `${FENCE}\n''a''\n${FENCE}`],
  Creole: [
    "#format creole\n== H ==\n**a** //b// [[BoatHouse|c]]\\\\d\n* e\n## f\n\n|=g|=h|\n|i|j|",
    "## H\n\n**a** *b* [c](BoatHouse)<br>d\n\n- e\n  1. f\n\n| g | h |\n| - | - |\n| i | j |",
  ],
};

const TWIKI = {
  headings: ["---+!! One\n---+++ Three\n---", "# One\n\n### Three\n\n***"],
  emphasis: ["*a* _b_ __c__ =d= ==e== 2*3*4", "**a** *b* **_c_** `d` **`e`** 2\\*3\\*4"],
  lists: ["   * a\n     more\n      1. b\n\t* c", "- a\n  more\n  1. b\n- c"],
  definitions: ["   $ spare oar: a pole", "- **spare oar**: a pole"],
  verbatim: ["<verbatim>\n%TOPIC% *a* <b>\n</verbatim>", `${FENCE}\n%TOPIC% *a* <b>\n${FENCE}`],
  table: ["| *a* | *b* |\n| x %VBAR% y |  2 |", "| a | b |\n| - | -: |\n| x \\| y | 2 |"],
  "joined cells": [
    "| a | b |\n| ^ | c |",
    '<table>\n<tr>\n<td rowspan="2">a</td>\n<td>b</td>\n</tr>\n<tr>\n<td>c</td>\n</tr>\n</table>',
  ],
  WikiWords: [
    "BoatHouse BoatHouses !BoatHouse <nop>BoatHouse NoSuchTopic",
    "[[BoatHouse]] [BoatHouses](BoatHouse) BoatHouse BoatHouse NoSuchTopic",
  ],
  noautolink: [
    "<noautolink>\nBoatHouse [[BoatHouse][b]]\n</noautolink>\nBoatHouse",
    "BoatHouse [b](BoatHouse)\n[[BoatHouse]]",
  ],
  "other webs": [
    "Dock.WebHome Dock/Pier.TideTable [[Dock.WebHome#Spare_oars][oars]]",
    "[Dock](/Dock/WebHome) [[TideTable]] [oars](/Dock/WebHome#spare-oars)",
  ],
  "forced links": [
    "[[boat house]] [[https://example.com/?a=1&b=2][*site*]] ![[BoatHouse]]",
    "[boat house](BoatHouse) [**site**](https://example.com/?a=1\\&b=2) \\[\\[BoatHouse]]",
  ],
  interwiki: ["Tickets:42", "[Tickets:42](https://example.com/t/42/view)"],
  attachments: [
    '<img src="%PUBURL%/Web/BoatHouse/a.png" alt="plan" /> [[%PUBURLPATH%/%WEB%/BoatHouse/a.png][it]]',
    "![plan](BoatHouse/a.png) [it](BoatHouse/a.png)",
  ],
  "the engine's own addresses": [
    '[[%SCRIPTURL{"view"}%/Dock/WebHome][a]] [[%SCRIPTURL{edit}%/X][b]]',
    "[a](/Dock/WebHome) b `%SCRIPTURL%/edit/X`",
  ],
  variables: ["%TOC%%WEB% %RED%a%ENDCOLOR%%BR%%X% !%WEB% %HARBOUR% 50%C3%A9", "Web a<br>⚠️ %WEB% Leith 50%C3%A9"],
  "preferences that name each other": ["%PING%", "`%PING%`"],
  "a plugin": ['%SEARCH{"a" web="%WEB%"}%', '`%SEARCH{"a" web="%WEB%"}%`'],
  includes: [
    '%INCLUDE{"BoatHouse"}%\n%INCLUDE{"BoatHouse" section="oars"}%',
    "![[BoatHouse]]\n\n![[BoatHouse#Spare oars]]",
  ],
  HTML: [
    "<b>a</b> <font color=red>b</font><ul><li>c</ul><script>d()</script>",
    "**a** b\n\n- c\n\n`<script>d()</script>`",
  ],
  "a section of another topic": ['Ask %INCLUDE{"Parts" section="who" NAME="Ana"}%.', "Ask **Ana** of [[Parts]]."],
  "a section that includes itself": [
    '%INCLUDE{"Parts" section="loop"}%',
    'Again `%INCLUDE{"Parts" section="loop"}%` [[Parts]]',
  ],
  "a section that fewer may read": [
    '%INCLUDE{"Pay" section="sum"}% %INCLUDE{"Vault.Gold" section="sum"}%',
    '`%INCLUDE{"Pay" section="sum"}%` [[Pay]] `%INCLUDE{"Vault.Gold" section="sum"}%` [Vault.Gold](/Vault/Gold)',
  ],
  "includes of what is no topic": [
    '%INCLUDE{"Gone" warn="off"}%%INCLUDE{"https://example.com/a"}%',
    "<https://example.com/a>",
  ],
  "constant variables": [
    '%WIKITOOLNAME% %ENCODE{"a b"}% %VAR{"HARBOUR"}% %UNSET{default="none"}% %GREET{"Ben"}%',
    "TWiki a%20b Leith none Hello Ben",
  ],
  "anchors as TWiki spells them": [
    "[[Parts#Cron_job_s][a]] [[Parts#Gr_e][b]] [[Parts#Cron_job_s_AN1][c]] [[Parts#A_heading_that_is_too_long_for_i][d]] [[Parts#BoatHouse][e]]",
    "[a](Parts#cron-jobs) [b](Parts#größe) [c](Parts#cron-jobs-1) [d](Parts#A_heading_that_is_too_long_for_i) [e](BoatHouse)",
  ],
  anchors: ["#TheEnd\n[[#TheEnd][end]]", '<a id="TheEnd"></a> [end](#TheEnd)'],
  forms: [
    '%META:FORM{name="BoatForm"}%\n%META:FIELD{name="Hull" title="Hull type" value="%22Clinker%22%0d%0aoak"}%',
    '| BoatForm | |\n| - | - |\n| Hull type | "Clinker" <br> oak |',
  ],
  "ISO-8859-1": [Buffer.from("Cr\xe8me br\xfbl\xe9e \x80", "latin1"), "Crème brûlée €"],
};

const SURROUNDINGS = {
  moin: [
    {
      BoatHouse: "== Spare oars ==\n== Auth (default) ==\n== Größe ==\n== 安装 ==\n== Spare oars ==",
      "BoatHouse/TopFloor": "",
      "Café menu": "",
    },
    { "intermap.txt": "Tickets https://example.com/t/\n", "pages/BoatHouse/attachments/a b.png": "png" },
  ],
  twiki: [
    {
      "Web/BoatHouse": '%STARTSECTION{"oars"}%\n---++ Spare oars\n%ENDSECTION{"oars"}%',
      "Web/WebPreferences":
        "   * Set HARBOUR = Leith\n   * Set PING = %PONG%\n   * Set PONG = %PING%\n   * Set GREET = Hello %DEFAULT%",
      "Web/Parts":
        '%STARTSECTION{"who"}%*%NAME%* of [[%TOPIC%]]<!-- note -->%ENDSECTION{"who"}%\n' +
        '%STARTSECTION{"loop"}%Again %INCLUDE{"Parts" section="loop"}%%ENDSECTION%\n' +
        "---++ Cron job(s)\n---++ Größe\n---++ Cron job(s)\n---++ A heading that is too long for its anchor",
      "Web/Pay": '   * Set ALLOWTOPICVIEW = Ana\n%STARTSECTION{"sum"}%quince%ENDSECTION{"sum"}%',
      "Vault/WebPreferences": "   * Set ALLOWWEBVIEW = Ana",
      "Vault/Gold": '%STARTSECTION{"sum"}%quince%ENDSECTION{"sum"}%',
      "Dock/WebHome": "---+ Spare oars",
      "Dock/Pier/TideTable": "",
      "TWiki/InterWikis": "| Tickets | https://example.com/t/$page/view | A ticket |",
    },
    { "pub/Web/BoatHouse/a.png": "png" },
  ],
};

for (const [engine, cases] of Object.entries({ moin: MOIN, twiki: TWIKI })) {
  const texts = Object.values(cases).map(([text]) => text);
  const { bodies, nameOf } = await converted(engine, texts, ...SURROUNDINGS[engine]);
  for (const [index, [name, [, expected]]] of Object.entries(cases).entries()) {
    test(`${engine}: ${name}`, () => assert.is(bodies[index], expected.replace("PAGE", nameOf(index))));
  }
}

test.run();
