// What programs put on the clipboard, with the oddities that matter, and the Markdown that each should become.

const word = (
  body,
) => `<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><meta name=Generator content="Microsoft Word 15">
<!--[if gte mso 9]><xml><o:OfficeDocumentSettings><o:AllowPNG/></o:OfficeDocumentSettings></xml><![endif]-->
<style><!-- p.MsoNormal {margin:0cm;} --></style></head><body lang=EN-GB>\r\n<!--StartFragment-->\r\n${body}\r\n<!--EndFragment--></body></html>`;
const wordItem = (
  level,
  mark,
  text,
) => `<p class=MsoListParagraphCxSpMiddle style='text-indent:-18.0pt;mso-list:\r\nl0 level${level} lfo1'><![if !supportLists]><span
style='font-family:Symbol'><span style='mso-list:Ignore'>${mark}<span style='font:7.0pt "Times New Roman"'>&nbsp;&nbsp;\r\n</span></span></span><![endif]>${text}<o:p></o:p></p>\r\n\r\n`;
const wordCell = (...paragraphs) =>
  `<td width=301 valign=top style='border:solid windowtext 1.0pt'>\r\n  ${paragraphs.map((text) => `<p class=MsoNormal>${text}<o:p></o:p></p>`).join("\r\n  ")}\r\n  </td>`;

const docs = (body) =>
  `<meta charset='utf-8'><b style="font-weight:normal;" id="docs-internal-guid-5e1f">${body}</b><br class="Apple-interchange-newline">`;
const run = (text, style = "") =>
  `<span style="font-size:11pt;font-family:Arial;font-weight:400;font-style:normal;text-decoration:none;white-space:pre;white-space:pre-wrap;${style}">${text}</span>`;
const docsItem = (level, text) =>
  `<li dir="ltr" style="white-space:pre;" aria-level="${level}"><p dir="ltr" role="presentation">${run(text)}</p></li>`;

const webItem = (level, text) =>
  `<div class="ListContainerWrapper SCXW1"><ul class="BulletListStyle1" role="list"><li data-listid="1" data-aria-level="${level}" role="listitem"><p class="Paragraph"><span class="TextRun">${text}</span><span class="EOP">&nbsp;</span></p></li></ul></div>`;

export const CLIPBOARDS = [
  {
    from: "Word: headings, runs and empty paragraphs",
    html: word(`<p class=MsoTitle>Leave<o:p></o:p></p><h2><a name="_Toc1"><b>Who</b></a><o:p></o:p></h2>
<p class=MsoNormal>All <b>new </b><b><span lang=EN-US>staff</span></b><b> </b>get<span style='mso-spacerun:yes'>&nbsp; </span><i>28\r\ndays</i>, <u>paid</u>.<o:p></o:p></p>
<p class=MsoNormal><o:p>&nbsp;</o:p></p><p class=MsoNormal>See <a href="https://example.com/a">the rules</a>.<br>\r\n100%% of 5*3.<o:p></o:p></p>`),
    markdown:
      "# Leave\n\n## Who\n\nAll **new staff** get *28 days*, paid.\n\nSee [the rules](https://example.com/a).  \n100\\%% of 5\\*3.",
  },
  {
    from: "Word: lists",
    html: word(
      `${wordItem(1, "·", "One")}${wordItem(2, "o", "Below")}${wordItem(1, "·", "Two")}<p class=MsoNormal>Then:</p>${wordItem(1, "3.", "Third")}${wordItem(2, "a.", "Part")}${wordItem(1, "4.", "Fourth")}`,
    ),
    markdown: "- One\n  - Below\n- Two\n\nThen:\n\n3. Third\n   1. Part\n4. Fourth",
  },
  {
    from: "Word: a table",
    html: word(
      `<table class=MsoTableGrid border=1>\r\n <tr>${wordCell("<b>Role</b>")}${wordCell("<b>Days</b>")}</tr>\r\n <tr>${wordCell("A | B", "and C")}${wordCell("&nbsp;")}</tr></table>`,
    ),
    markdown: "| Role | Days |\n| - | - |\n| A \\| B<br>and C | |",
  },
  {
    from: "Word: comments, deletions and hidden text",
    html: word(`<p class=MsoNormal>Pay is <span class=msoDel><del>quince</del></span><span class=msoIns><ins>fair</ins></span><span style='display:none;mso-hide:all'>quince</span><span class=MsoCommentReference><a href="#_msocom_1">[AB1]</a></span>.</p><p class=MsoNormal>Truly.</p>
<div style='mso-element:comment-list'><hr class=msocomoff><div style='mso-element:comment'><p class=MsoCommentText>quince</p></div></div>`),
    markdown: "Pay is fair.\n\nTruly.",
  },
  {
    from: "Word on the web",
    html: `<div class="OutlineElement"><p class="Paragraph" role="heading" aria-level="2"><span class="TextRun">Steps</span><span class="EOP">&nbsp;</span></p></div>${webItem(1, "One")}${webItem(2, "Below")}${webItem(1, "Two")}`,
    markdown: "## Steps\n\n- One\n  - Below\n- Two",
  },
  {
    from: "Google Docs",
    html: docs(`<h1 dir="ltr">${run("Plan")}</h1><p dir="ltr">${run("Be ")}${run("bold ", "font-weight:700;")}${run("and both", "font-weight:700;font-style:italic;")}${run(", not ")}${run("gone", "text-decoration:line-through;")}${run(" ")}<a href="https://www.google.com/url?q=https://example.com/b&amp;sa=D">${run("here", "text-decoration:underline;")}</a></p><br />
<ul>${docsItem(1, "One")}<ul>${docsItem(2, "Below")}</ul>${docsItem(1, "Two")}</ul><br /><ol>${docsItem(1, "First")}</ol>`),
    markdown:
      "# Plan\n\nBe **bold _and both_**, not ~~gone~~ [here](https://example.com/b)\n\n- One\n  - Below\n- Two\n\n1. First",
  },
  {
    from: "Google Docs: a checklist",
    html: docs(
      `<ul><li role="checkbox" aria-checked="true" aria-level="1"><img src="data:image/png;base64,AAAA" aria-roledescription="checkbox"><p role="presentation">${run("Sign")}</p></li><li role="checkbox" aria-checked="false" aria-level="1"><img src="data:image/png;base64,AAAA"><p role="presentation">${run("File")}</p></li></ul>`,
    ),
    markdown: "- [x] Sign\n- [ ] File",
  },
  {
    from: "Excel, with its picture of the cells and a hidden row",
    html: `<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><style><!--.xl65{font-weight:700}--></style></head><body><table border=0>\r\n<!--StartFragment-->\r\n <col width=64 span=2>\r\n <tr height=20>\r\n  <td class=xl65>Grade</td>\r\n  <td class=xl65>Pay</td>\r\n </tr>\r\n <tr style='display:none'><td>quince</td><td>1</td></tr>\r\n <tr>\r\n  <td>A<br>\r\n    or B</td>\r\n  <td align=right x:num>$1,200</td>\r\n </tr><tr><td colspan=2>Both</td></tr>\r\n<!--EndFragment-->\r\n</table></body></html>`,
    hasPicture: true,
    markdown: "| Grade | Pay |\n| - | -: |\n| A<br>or B | $1,200 |\n| Both | |",
  },
  {
    from: "Google Sheets",
    html: `<google-sheets-html-origin><style type="text/css"><!--td {border: 1px solid #ccc;}--></style><table data-sheets-root="1"><colgroup><col width="100"/></colgroup><tbody><tr><td style="font-weight:bold;">Name</td><td>Team</td></tr><tr><td style="font-weight:bold;"><div style="white-space:nowrap"><div style="float:left">Ana</div></div></td><td></td></tr></tbody></table></google-sheets-html-origin>`,
    markdown: "| Name | Team |\n| - | - |\n| **Ana** | |",
  },
  { from: "one cell of a spreadsheet", html: "<table><tr><td>42</td></tr></table>", markdown: "42" },
  {
    from: "a spreadsheet's plain text",
    plain: 'Name\tNote\r\nAna\t"two\nlines"\r\nBen\t\r\n',
    markdown: "| Name | Note |\n| --- | --- |\n| Ana | two<br>lines |\n| Ben |  |",
  },
  {
    from: "a web page",
    html: `<h2 style="font-weight: 600">Setup<a class="anchor" href="https://example.com/#setup">#</a></h2><p style="font-weight: 400">Run <code>make</code> <a href="javascript:go()">now</a><script>quince()</script></p>
<pre><code class="language-sh">make\n  all</code></pre><blockquote><p>Said so.</p></blockquote><ul><li>One<ul><li>Below</li></ul></li></ul><p><img src="https://example.com/a.png" alt="A map"></p>`,
    markdown:
      "## Setup\n\nRun `make` now\n\n```sh\nmake\n  all\n```\n\n> Said so.\n\n- One\n  - Below\n\n![A map](https://example.com/a.png)",
  },
  {
    from: "Markdown that a program has coloured",
    html: '<div style="white-space: pre"><div><span style="color: #800"># Title</span></div><div>\t<span>*a*</span></div></div>',
    plain: "# Title\n\t*a*",
    markdown: "# Title\n\t*a*",
  },
];
