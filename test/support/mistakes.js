// Mistakes that people make when they mean to restrict something, and ordinary content that looks a little like them.
// In each, "quince" is the text at stake. The wiki is public, and only ana is in `hr`.
import { page, usersFile } from "./files.js";

export const HR_WIKI = {
  "gatefold.yml": "acl: {read: everyone}\n",
  "_users.yml": usersFile("ana", "ben", "root"),
  "_groups/hr.yml": "members: [ana]\n",
  "_groups/people-ops.yml": "members: [ana]\n",
};

const lines = (text) =>
  text
    .trim()
    .split(/\n\s*/)
    .map((line) => line.replaceAll("⏎", "\n").replaceAll("␣", " "));
const withKeys = (text) => lines(text).map((keys) => ({ "P.md": page(keys, "quince") }));
const withBodies = (text) => lines(text).map((body) => ({ "P.md": `${body}\n` }));
const settings = (text) => ({ "gatefold.yml": `acl: {read: everyone}\n${text}\n` });
const RESTRICTED = page("acl: [hr]", "quince");
const inHr = (name, text = "read: [hr]\n") => ({ [`hr/${name}`]: text, "hr/Pay.md": "quince" });
const copyOf = (name) => ({ ...settings("paths: {Salaries: [hr]}"), "Salaries.md": "quince", [name]: "quince" });
const folderCopy = (name) => ({ ...inHr("_acl.yml"), [`${name}/Bonus.md`]: "quince" });
const linked = (name, text) => ({ "Home.md": `[Pay](<${name}>)`, [name]: text });

/** Each stops the build, with `strict` or without. */
export const MISTAKES = {
  "a key that names people": withKeys(`
    restricted: hr
    secret: [hr]
    visible_to: hr
    only: [hrr]
    visibleTo: "@hr"
    Visible to: HR team
    readable_by: [ana]
    restrict-to: group:hr
    audience: hr
    allowed: [ana, hr]
    allowed_teams: [People Ops]
    who_can_read: hr
    share_with: "[[ana]]"
    hide_from: ben
    exclude: [ben]
    for: hr
    group: hr
    role: peopleops
    hr_only: true
    confidential: hr
    access_level: hr
    permit: {read: [hr]}
    auth: {groups: [hr]}
    security: {read: [hr]}
    extra: {visible_to: [hr]}
    widget: {restricted_to: hr}
    sichtbar_für: hr
    vertraulich: ja
    status: HR only`),
  "a key that hides": withKeys(`
    status: draft
    status: "[[Draft]]"
    Status: DRAFT - do not share
    state: unpublished
    post_status: private
    classification: confidential
    classification: Internal
    sensitivity: high
    tlp: red
    privacy: private
    audience: internal
    is_public: false
    isPublished: no
    params: {visibility: private}
    params:⏎␣␣is_public: false
    “draft”: true
    ‘acl’: [hr]
    wip: true
    sensitive: yes
    confidental: true
    do_not_publish: true
    nopublish: true
    members_only: true
    login_required: true
    requires_auth: true
    exclude: true
    exclude_from_build: true
    headless: true
    permalink: false
    build: {render: never}
    cascade: {draft: true}
    if: visitor.claims.staff`),
  "a date": withKeys(`
    publishDate: 2999-01-01
    publish_date: 1 June 2999
    pubdate: 01/06/2999
    published: 2999-01-01
    publishAt: 2999-01-01T09:00
    pubish_at: 2999-01-01
    embargo: 2999-01-01
    embargo_until: 2999-01-01
    embargo: true
    hidden_until: 2999-01-01
    expiryDate: 2020-01-01
    expiryDat: 2999-01-01
    unpublishdate: 2020-01-01
    unpublish_on: 2999-01-01
    expires: 2020-01-01`),
  "a swallowed key": withKeys(`
    description: >⏎␣␣Pay.⏎␣␣acl: [hr]
    description: >-⏎␣␣Pay.⏎␣␣draft: true⏎title: Pay
    description: |⏎␣␣Pay.⏎␣␣publish_at: 2999-01-01
    title: Pay⏎␣␣acl:[hr]
    summary: "Pay⏎␣␣acl: [hr]"
    #acl hr:read All:`),
  "other front matter": withBodies(`
    +++⏎[acl]⏎read = ["hr"]⏎+++⏎quince
    +++⏎acl = { read = ["hr"] }⏎+++⏎quince
    +++⏎draft = true # not yet⏎+++⏎quince
    +++⏎title = broken⏎draft = true # not yet⏎+++⏎quince
    +++⏎[params]⏎visibility = "private"⏎+++⏎quince
    +++⏎publishDate = 2999-01-01⏎+++⏎quince
    +++⏎title = "Pay"⏎visible_to = ["hr"]⏎+++⏎quince
    {"title": "Pay", "acl": {"read": ["hr"]}}⏎quince
    {⏎"title": "Pay", "draft": true⏎}⏎quince
    ;;;⏎{"title": "Pay", "restricted": "hr"}⏎;;;⏎quince
    Title: Pay⏎Visible_to: hr⏎⏎quince
    title: Pay⏎status: draft⏎⏎quince
    public:: false⏎quince
    Text.⏎⏎restricted:: hr⏎quince
    # Pay⏎⏎---⏎visible_to: hr⏎---⏎quince
    # Pay⏎⏎---⏎publish_at: 2999-01-01⏎---⏎quince
    Text.⏎⏎<!-- visible_to: hr -->⏎quince
    ---⏎acl: [hr]⏎--⏎quince⏎⏎---⏎More.`),
  "a block": withBodies(`
    ::: hr-only⏎quince⏎:::
    ::: HrOnly⏎quince⏎:::
    ::: staff-only⏎quince⏎:::
    ::: internal⏎quince⏎:::
    ::: draft⏎quince⏎:::
    ::: {.content-hidden}⏎quince⏎:::
    ::: tip HR only⏎quince⏎:::
    !!! only hr⏎⏎␣␣␣␣quince
    !!! private⏎⏎␣␣␣␣quince
    !!! note "HR only"⏎⏎␣␣␣␣quince
    ??? hr⏎⏎␣␣␣␣quince
    /// only | hr⏎quince⏎///
    > [!note] only hr⏎> quince
    > [!warning]- For HR eyes only⏎> quince
    > [!hr-only]⏎> quince
    > [!danger] Confidential⏎> quince
    > only hr⏎> quince
    <private>quince</private>
    <private>⏎quince
    <only hr>quince</only>
    <hr-only>quince</hr-only>
    <Restricted to="hr">quince</Restricted>
    <Auth groups={["hr"]}>quince</Auth>
    <Box visibleTo="hr">quince</Box>
    <div data-access="hr">quince</div>
    <div class="note hr-only">quince</div>
    <span class="private">quince</span>
    <details><summary>HR only</summary>quince</details>
    quince⏎{: .hidden }
    [quince]{.private}
    {show-to:groups=hr}⏎quince⏎{show-to}
    <accesscontrol>hr</accesscontrol>⏎quince
    {{#ifingroup: hr | quince }}
    ::: nur Personal⏎quince⏎:::
    [private]quince[/private]
    [only hr]⏎quince
    {{< private >}}quince{{< /private >}}
    {{% restricted "hr" %}}quince{{% /restricted %}}
    {% only hr %}quince{% endonly %}
    {% hint audience="hr" %}quince{% endhint %}
    <!-- only hr -->⏎quince
    <!-- HR only -->⏎quince
    <!-- private -->⏎quince⏎<!-- /private -->
    <!-- BEGIN INTERNAL -->⏎quince⏎<!-- END INTERNAL -->
    <!-- do not publish -->⏎quince
    %% only hr %%⏎quince
    \`\`\`private⏎quince⏎\`\`\`
    \`\`\`{only} hr⏎quince⏎\`\`\``),
  "a callout that ends early": withBodies(`
    > [!only hr]⏎> Salaries:⏎- quince
    > [!only hr]⏎> Salaries⏎1. quince
    > [!only hr]⏎> Salaries:⏎⏎- quince
    > [!only hr]⏎> Salaries⏎⏎> quince
    > [!only hr]⏎> ## Salaries⏎⏎| quince |⏎|---|
    > [!only hr] **Salaries**⏎⏎quince
    > [!only hr]⏎> Salaries⏎>⏎quince
    > [!only hr]⏎> Salaries⏎\`\`\`⏎quince⏎\`\`\`
    > > [!only hr]⏎> > Salaries⏎>⏎> > quince
    - Item⏎⏎␣␣> [!only hr]⏎␣␣> Salaries⏎␣␣- quince`),
  "hidden text": withBodies(`
    {% comment %}quince{% endcomment %}
    {%- comment -%}⏎quince⏎{%- endcomment -%}
    {% # quince %}
    {# quince #}
    {/* quince */}
    {{/* quince */}}
    {{!-- quince --}}
    {::comment}quince{:/}
    A {>> quince <<} b
    {{< comment >}}quince{{< /comment >}}
    <comment>quince</comment>
    {% if visitor.claims.staff %}quince{% endif %}
    {% if visitor.claims.staff %}⏎quince
    {% unless site.public %}quince{% endunless %}
    {% if false %}quince{% endif %}
    <p v-if="user.isStaff">quince</p>
    <div hidden>quince</div>
    <div hidden>⏎⏎quince
    <p HIDDEN="hidden">quince</p>
    <span style="color: red; display: none">quince</span>
    <div style='visibility:hidden'>quince</div>
    <div class="d-none">quince</div>
    <!— quince —>
    <!- quince ->
    <-- quince -->
    Text <!-- quince -> more
    Text. [//]: # (quince)
    Text.⏎[//]: # (a note on⏎quince)
    | a |⏎|---|⏎| [comment]: <> (quince) |`),
  "a merge conflict": withBodies(`
    <<<<<<< HEAD⏎::: only hr⏎quince⏎:::⏎=======⏎quince⏎>>>>>>> main
    <<<<<<< HEAD⏎quince⏎=======⏎> [!only hr]⏎> quince⏎⏎>>>>>>> main
    <<<<<<< HEAD⏎---⏎acl: [hr]⏎---⏎=======⏎>>>>>>> main⏎quince
    <<<<<<< HEAD⏎<!-- quince -->⏎=======⏎quince⏎>>>>>>> main`),
  "a setting": [
    { "gatefold.yml": "acls:\n  read: [hr]\n", "P.md": "quince" },
    { "gatefold.yml": "acls:\n  default: {read: [hr]}\n", "P.md": "quince" },
    { ...settings('acls:\n  "hr/**": [hr]'), "hr/P.md": "quince" },
    { "gatefold.yml": "title: >\n  Wiki\n  acl: [hr]\n", "P.md": "quince" },
    ...["gatefold (conflicted copy).yml", "gatefoldyml", "config.yml", "Copy of gatefold.yml"].map((name) => ({
      "gatefold.yml": null,
      [name]: "acl: {read: [hr]}\n",
      "P.md": "quince",
    })),
  ],
  "a rule file": [
    ...lines(`
      _acl (conflicted copy).yml
      _acl (Ana's conflicted copy 2026-03-01).yml
      _acl.sync-conflict-20260301-101010-ABCDEFG.yml
      _acl-DESKTOP-1A2B3C.yml
      _acl_LOCAL_4242.yml
      _acl.yml.orig
      _acl.yml~HEAD
      #_acl.yml#
      ._acl.yml.icloud
      Copy of _acl.yml
      hr_acl.yml
      hr.acl
      acl-hr.yaml
      _aclyml
      _readers.yml`).map((name) => inHr(name)),
    inHr("hr_acl.yml", "[hr]\n"),
    inHr("permissions.yml"),
    inHr(".meta.yml", "acl: {read: [hr]}\n"),
    inHr("_category_.json", '{"label": "HR", "acl": ["hr"]}'),
    inHr(".private", ""),
    { ".gatefoldignore": "# Ours\nhr/\n", "hr/Pay.md": "quince" },
    { ...linked("pay.csv", "quince"), "pay.csv.yml": "acl: {read: [hr]}\n" },
    { ...inHr("_acl (conflicted copy).yml"), "hr/_acl.yml": "read: everyone\n" },
    { "hr.md.txt": RESTRICTED, "hr/Pay.md": "quince" },
  ],
  "a copy": [
    ...["Pay.md.txt", "Pay.md~", "Pay.md.bak", "Pay.txt", "Pay.mdx"].map((name) => linked(name, RESTRICTED)),
    linked("Pay.md.orig", "::: only hr\nquince\n:::\n"),
    { ...copyOf("Salaries.md.bak"), "Home.md": "[Old](Salaries.md.bak)" },
    { ...settings("paths: {pay.csv: [hr]}"), "pay.csv": "quince", ...linked("pay (1).csv", "quince") },
    ...lines(`
      Salaries (conflicted copy).md
      Salaries (Ana's conflicted copy 2026-03-01).md
      Salaries.sync-conflict-20260301-101010-ABCDEFG.md
      Salaries-LAPTOP-9Z8Y.md
      Salaries_BACKUP_4242.md
      Salaries copy.md
      Salaries copy 2.md
      Salaries - Kopie.md
      Salaries (1).md
      Salaries.old.md
      Salaries.md.md
      Salaries␣.md
      Copy of Salaries.md`).map(copyOf),
    { "Pay.md": RESTRICTED, "Pay (conflicted copy).md": "quince" },
    { "Pay.md": "::: only hr\nquince\n:::\n", "Pay (conflicted copy).md": "quince" },
    ...["hr ", " hr", "hr\u200b", "hr (1)", "hr copy", "hr.bak"].map(folderCopy),
  ],
  "a name that hides": [{ "_drafts/Plan.md": "quince" }, { "blog/_private/a/Plan.md": "quince" }],
};

/** Each is a warning, and under `strict` an error. */
export const DOUBTS = [
  ...withKeys(`
    visible_to: finance
    restricted: maybe
    wer: hr
    公開範囲: 人事部のみ
    members: [ana]
    marker: confidential
    embargo: Monday
    expiryDate: 2999-01-01`),
  ...withBodies(`
    {% if edition == "pro" %}quince{% endif %}
    ::: finance-only⏎quince⏎:::
    Status: Draft⏎⏎quince
    # Pay⏎⏎Owner: Ana⏎Access: HR only⏎⏎quince
    :::warning Admins only⏎quince⏎:::
    Text.⏎⏎␣␣␣␣<!-- quince -->
    quince -->
    > [!only hr] Salaries⏎⏎| quince |⏎|---|
    > [!for⏎> quince
    >> [!only hr]⏎> Salaries⏎>⏎> quince
    <<<<<<< HEAD⏎quince⏎=======⏎pear⏎>>>>>>> main
    > [!only hr]⏎> Salaries⏎## 2027⏎quince
    > [!only hr]⏎> Salaries⏎⏎quince⏎> More`),
  copyOf("Salaries 2.md"),
  inHr("folder.yml"),
  { "_config.yml": "exclude: [README.md, hr/]\n", "hr/Pay.md": "quince" },
  { "private/Plan.md": "quince" },
  { "Plan.draft.md": "quince" },
  folderCopy("hrr"),
  { "hrr.md": RESTRICTED, "hr/Pay.md": "quince" },
  { "gatefold.yml": "acl: {read: signed-in}\n", "P.md": page("status: draft", "quince") },
];

/** Each is a warning, also under `strict`. */
export const ADVICE = [
  ...["hr.md", "_index.md", "index.md", "README.md"].map((name) => inHr(name, RESTRICTED)),
  ...withKeys("tags: [pay, confidential]\ndate: 2999-01-01"),
  ...withBodies("## HR only⏎quince\n**Only for HR:**⏎quince"),
];

/** None of these gets any message. */
export const HARMLESS = [
  ...withKeys(`
    author: ana
    authors: [ana, ben]⏎reviewers: [hr]⏎reviewed_by: hr⏎security_contact: ana
    tags: [hr]⏎department: hr⏎team: hr⏎category: people-ops
    redirect_from: [/sensitive-information/]⏎permalink: /top-secret/
    location: Private room⏎rights: CC-BY⏎auth: bearer
    assignee: ben⏎buddy: ana⏎shared_by: ana
    status: published⏎stage: review⏎classification: public
    classification: not confidential
    audience: beginners⏎level: advanced⏎role: gardener
    title: Private draft⏎description: Confidential, for HR only
    description: "Write acl: [hr] to restrict a page"
    description: >⏎␣␣Read: the whole book.⏎␣␣Access: by badge.
    hide: [navigation, toc]⏎hide_title: true⏎hide_table_of_contents: true⏎show_date: false
    nav_exclude: true⏎search_exclude: true⏎toc_hide: true⏎bookHidden: true⏎sidebar: false
    search: {exclude: true}⏎sidebar: {hidden: true}⏎layout: {title: {visible: false}}
    is_public: true⏎wip: false⏎internal_links: true⏎read_time: 5⏎accessibility: good
    publishDate: 2020-01-01⏎published: 2020-01-01⏎embargo: 2020-01-01⏎date: 2020-01-01⏎due: 2999-01-01
    acl: [hr]⏎restricted: hr⏎status: draft⏎classification: confidential
    draft: true⏎status: draft⏎embargo: 2999-01-01
    # acl: [hr]⏎title: Lifted`),
  ...withBodies(`
    === "TOML"⏎⏎␣␣␣␣\`\`\`toml⏎␣␣␣␣[web]⏎␣␣␣␣␣␣acl = ""⏎␣␣␣␣\`\`\`
    Text.⏎⏎\`\`\`⏎<private>a</private> {% comment %} {/* b */} <div hidden>c</div>⏎<<<<<<< HEAD⏎\`\`\`
    Write \`<!-- only hr -->\`, \`::: hr-only\` or \`{% if visitor %}\`.
    <pre>⏎{% comment %}a{% endcomment %}⏎</pre>⏎⏎<code>{/* b */}</code>
    {% raw %}{% if user %}a{% endif %}{% endraw %}
    Set TOKEN=<secret> for <user>.⏎⏎<hr>⏎⏎<ana> hello
    > [!NOTE] Only ana can delete pages⏎> Only HR approves leave.
    > [!faq] Who sees it?⏎> Only HR.
    Write \\<!-- a --> or &lt;!-- b -->, and \\{% comment %} c \\{% endcomment %}.
    \`\`\`md⏎\`\`\`liquid⏎{% if user %}a{% endif %}⏎\`\`\`
    {code:java}a{code} {name} is {role:hr}
    > [!TIP] Ask HR⏎> Yes.
    !!! warning "Private keys"⏎⏎␣␣␣␣Keep them safe.
    <ClientOnly>a</ClientOnly> <span class="sr-only visually-hidden">b</span> <i aria-hidden="true">c</i>
    <a id="top" hidden></a> <input type="hidden"> <div style="display: flex">a</div>
    <!-- TODO: ask hr -->⏎<!-- secret -->⏎<!-- only ana knows why -->⏎<!-- prettier-ignore-start -->
    ## Tea {#brew}⏎⏎## Pot {/* #pot */}⏎⏎A <-- B --> C, \${#list}, {{ page.title }}
    > [!only hr]⏎> Ana earns 90k⏎⏎- Open.
    > [!only hr]⏎> a⏎⏎Open.⏎⏎> A quote.
    > [!only hr]⏎> a⏎⏎> [!only ben]⏎> b
    > [!only hr]⏎> a⏎⏎⏎> A quote.
    - One⏎␣␣> [!only hr]⏎␣␣> a⏎- Two
    +++⏎title = "Pay"⏎draft = false⏎+++⏎Text.
    {"title": "Pay"}⏎Text.
    Title⏎=======⏎⏎>>>>>>>> quoted
    Text.⏎⏎[//]: # (a note)`),
  { "network-acl.yml": "Resources: {}\n", "s3_acl.yml": "grants: []\n", "Home.md": "[a](network-acl.yml)" },
  { ...inHr("_acl.yml"), "hr/_acl.yml.bak": "read: everyone\n", "hr/Pay (1).md": "quince" },
  { ...copyOf("Salaries 2026.md"), "Salaries-policy.md": "Open." },
  { ...copyOf("Salaries copy.md"), "Salaries copy.md": page("acl: public") },
  { "_config.yml": "exclude: [README.md, vendor]\n", "README.md": "Open.", ".markdownlintignore": "README.md\n" },
  { "bucket.yml": "acl: private\n", "Home.md": "[a](bucket.yml)" },
  { "Pay.md~": RESTRICTED, "Pay.md": RESTRICTED },
  { "_drafts/_acl.yml": "[hr]", "_drafts/Plan.md": "quince", "internal/Parser.md": "Open." },
  { ...folderCopy("pr"), "2025/_acl.yml": "[hr]", "2025/A.md": "", "2026/A.md": "" },
  { ...settings("acls: {read: [hr], spare: [ben]}"), "P.md": page("acl: read") },
  { ...settings("own_keys: [status, restricted]"), "P.md": page("status: draft\nrestricted: hr") },
];
