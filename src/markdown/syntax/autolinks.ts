import type { Syntax } from "../syntax.js";

/** Links bare addresses as GitHub does: `www.example.com` is a link, and neither `setup.py` nor `//example.com` is. */
export const autolinks: Syntax = {
  install({ linkify }) {
    linkify.set({ fuzzyLink: false }).add("//", null);
    linkify.add("www.", {
      validate: (text, position) =>
        Math.max(0, linkify.testSchemaAt(`http://${text.slice(position, position + 2000)}`, "http:", 5) - "//".length),
      normalize(match) {
        match.url = `http://${match.url}`;
      },
    });
    // The full test is a tenth of the time that a page takes. An address with `://` has been linked before it runs.
    const test = linkify.test.bind(linkify);
    linkify.test = (text) => /(?<!:\/\/)www\.|@/i.test(text) && test(text);
  },
};
