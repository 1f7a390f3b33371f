import { usersFile } from "./files.js";

/**
 * Gatefold's own files for a site of another tool. Everyone reads, and all who sign in write. Ana is in crew, and has
 * `admin` on every page; root is the site's admin.
 */
export const ownFiles = (tool, more = "") => ({
  "gatefold.yml": `written_for: ${tool}\nadmins: [root]\nacl: {read: everyone, write: signed-in, admin: [ana]}\n${more}`,
  "_users.yml": usersFile("ana", "ben", "root"),
  "_groups/crew.yml": "members: [ana]\n",
});

/** All that is not for everyone holds "quince" or "medlar". */
export const MKDOCS = {
  ...ownFiles("mkdocs"),
  "mkdocs.yml": "site_name: Boats\nexclude_docs: |\n  plans.md\n  old/\n",
  "README.md": "The repository's own notes tell of the medlar harvest, and of much else besides.\n",
  "docs/index.md": "# Boats\n\nWelcome. ![](img/boat.png)\n",
  "docs/img/boat.png": "a boat",
  "docs/plans.md": "# Plans\n\nWe mean to plant a medlar tree on every jetty before the spring comes.\n",
  "docs/crew/_acl.yml": "read: [crew]\nwrite: [crew]\n",
  "docs/crew/pay.md": "# Pay\n\nquince\n",
};

export const MDBOOK = {
  ...ownFiles("mdbook"),
  "book.toml": '[book]\ntitle = "Boats"\n',
  "src/SUMMARY.md":
    "# Summary\n\n- [Intro](intro.md)\n- [Hire](hire/README.md)\n    - [Rates](hire/rates.md)\n\n# Crew only\n\n- [Pay](crew/pay.md)\n",
  "src/intro.md": "Welcome.\n",
  "src/hire/README.md": "Hire a boat.\n",
  "src/hire/rates.md": "By the hour.\n",
  "src/plans.md": "We mean to plant a medlar tree on every jetty before the spring comes.\n",
  "src/crew/_acl.yml": "read: [crew]\nwrite: [crew]\n",
  "src/crew/pay.md": "quince\n",
};
