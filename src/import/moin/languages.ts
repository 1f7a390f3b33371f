// What MoinMoin calls things in other languages than English.

/** The translations of "FrontPage" in MoinMoin 1.9. */
const FRONT_PAGES: Readonly<Record<string, string>> = {
  ...{ bg: "НачалнаСтраница", cs: "HlavniStranka", da: "ForSide", de: "StartSeite", es: "PáginaInicial" },
  ...{ fa: "صفحهٔ آغازه", fi: "EtuSivu", fr: "PageD'Accueil", gl: "PáxinaInicial", he: "דף חזית", hi: "मुखपृष्ठ" },
  ...{ hr: "Početna", hu: "KezdőLap", id: "HalamanDepan", it: "PaginaPrincipale", ja: "フロントページ", ko: "대문" },
  ...{ lt: "PirmasisPuslapis", mk: "Почетна", mn: "НүүрХуудас", nb: "StartSide", nl: "VoorPagina", pl: "StronaGłówna" },
  ...{ "pt-br": "PáginaPrincipal", ro: "PaginaPrincipală", ru: "ГлавнаяСтраница", sk: "HlavnáStránka" },
  ...{ sl: "PrvaStran", sr: "НасловнаСтрана", sv: "StartSida", tr: "AnaSayfa", uk: "ТитульнаСторінка" },
  ...{ vi: "Trang đầu", zh: "首页", "zh-tw": "首頁" },
};

/** The engine prefers the translation of "FrontPage" into the wiki's language, if there is such a page. */
export function frontPageOf(
  configured: string | undefined,
  language: string,
  exists: (name: string) => boolean,
): string {
  const name = (configured ?? "FrontPage").normalize("NFC");
  if (name !== "FrontPage") return [name, name.replaceAll("_", " ")].find(exists) ?? name;
  const own = Object.hasOwn(FRONT_PAGES, language) ? [String(FRONT_PAGES[language])] : [];
  return [...own, name, ...Object.values(FRONT_PAGES)].find(exists) ?? name;
}

/** What stands before and after a category's own name in the name of its page. */
export type CategoryMarks = { readonly before: string; readonly after: string };

/** Reads them from `page_category_regex`, as in `(?P<all>Kategorie(?P<key>\S+))` or `^Category[A-Z]`. It is not run. */
export function categoryMarksOf(pattern = ""): CategoryMarks {
  const bare = pattern.replace(/^(?:\(\?P<all>|\^)/, "").replace(/[)$]+$/, "");
  const [before = ""] = /^\p{L}*/u.exec(bare) ?? [];
  const [after = ""] = /(?<=[)\]+*])\p{L}+$/u.exec(bare) ?? [];
  return before || after ? { before, after } : { before: "Category", after: "" };
}
