// The index and the ranking, in this process.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { LIBRARIES } from "../../dist/search/language-libraries.js";
import { search } from "../../dist/search/search.js";
import { storeOf } from "../support/search-store.js";
import { dice } from "../support/twin-wikis.js";

const titles = async (store, query) => (await search(store, query, 1)).results.map(({ title }) => title);

for (const [language, text, ...queries] of [
  ["en-GB", "Our policies were used", "policy", "using", "what's the policy's"],
  ["es", "Las canciones del trabajo por años", "año", "canción", "cancion", "trabajos"],
  ["fr", "L'entreprise a créé des factures", "entreprises", "d'entreprise", "l’entreprise", "la facture", "créées"],
  ["it", "Le fatture dell'azienda", "fattura", "un'azienda", "aziende"],
  ["de", "Die Häuser von Herrn Müller", "Haus", "Haeuser", "mueller", "muller"],
  ["pt-BR", "As ações e informações", "ação", "acao", "informacao"],
  ["nb", "Bilene på gården", "bil", "gaard"],
  ["ru", "Новые счета и ёлки", "новый", "счёт", "елка"],
  ["uk", "Нові обʼєкти", "об'єкт", "обʼєкти"],
  ["el", "Οι άνθρωποι", "ΑΝΘΡΩΠΟΣ"],
  ["tr", "İstanbul'daki kitaplar", "istanbul", "kitabı"],
  ["ar", "والكتاب في المدرسة إلى أحمد ٢٠٢٧", "كتاب", "بالكتاب", "مدرسه", "احمد", "الكِتـاب", "2027"],
  ["ar", "سياسة الإجازات في الوزارة وَالْبِطَاقَات", "سياسات", "اجازات", "إجازة", "وزارة", "للوزارات", "بطاقة"],
  ["he", "והמחשב בבית", "מחשב", "הבית", "הַבַּיִת"],
  ["fa", "كتاب علي", "کتاب", "علی"],
  ["zh", "我们的维基支持中文搜索", "中文搜索", "维基的搜索"],
  [
    "zh",
    "员工的年假申请用Docker",
    "如何申请年假",
    "申请docker",
    "我想知道公司里面每一位同事都应当遵守哪些规定，还有年假怎么办",
  ],
  ["zh", "年假申请", "公司里面每位同事遵守规定 我们想要知道年假到底怎么办"],
  ["ja", "有給休暇の申請と経費精算", "休暇申請", "精算方法を教えてください"],
  ["ko", "휴가는 팀장에게 신청합니다", "휴가를", "팀장이", "어떻게 신청하나요"],
  ["th", "นโยบายการลาพักร้อนของพนักงาน", "พนักงานลาพักร้อน"],
  ["cy", "Croeso", "croeso", "croseo"],
]) {
  test(`${language}: ${queries.join(", ")}`, async () => {
    const store = await storeOf(
      [
        { name: "1", text },
        { name: "2", text: "the la die في" },
      ],
      language,
    );
    for (const query of queries) {
      // The space and full stop keep the last word from matching as a prefix.
      const { results, corrected } = await search(store, `${query} .`, 1);
      assert.equal([results.map(({ title }) => title), corrected.length], [["1"], Number(query === "croseo")], query);
      assert.match(results[0].snippetHtml, "<mark>", query);
    }
  });
}

for (const [text, other, ...queries] of [
  ["Node v20.19.1", "20 of 19", "20.19", "20.19.1", "v20.19"],
  ["Release 2.4", "1.4 and 2", "v2.4"],
  ["Ticket OPS-1234", "OPS-1235", "ops1234"],
  ["Ticket OPS1234", "OPS1235", "ops-1234", "1234"],
  ["Form W-2 and the 401(k)", "2 W", "W2", "401k"],
  ["It costs $1,500.50", "500", "1500"],
  ["It costs 2500000", "2 or 500", "2,500,000"],
]) {
  test(`other spellings of ${text}: ${queries.join(", ")}`, async () => {
    const store = await storeOf([
      { name: "A", text },
      { name: "B", text: other },
    ]);
    for (const query of queries) {
      const { results, corrected, leftOut } = await search(store, query, 1);
      assert.equal([results.map(({ title }) => title), corrected, leftOut], [["A"], [], []], query);
      assert.match(results[0].snippetHtml, "<mark>", query);
    }
  });
}

test("a code has no other spelling in quotes, and one that nothing holds is not divided", async () => {
  const store = await storeOf([{ name: "A", text: "v20.19 gives TS2322" }]);
  for (const query of ['"20.19"', '"2322"', "TS9999"]) assert.equal(await titles(store, query), [], query);
});

test("a contraction without its apostrophe is that contraction, and no near word", async () => {
  const store = await storeOf([
    { name: "A", text: "You can't print" },
    { name: "B", text: "A cat, a cent and a dot" },
    { name: "C", text: "Print" },
    { name: "D", text: "Don't", isHidden: true },
  ]);
  assert.equal(await titles(store, "cant"), ["A"]);
  const { corrected, results } = await search(store, "cant print", 1);
  assert.equal([corrected, results.map(({ missing }) => missing)], [[{ typed: "cant", word: "can't" }], [[], []]]);
  assert.equal((await search(store, "dont print", 1)).leftOut, ["dont"]);
});

test("a page need not hold the words that only make a question", async () => {
  const store = await storeOf([
    { name: "Leave", text: "Give notice." },
    { name: "Essay", text: "There is much to notice in the many who leave." },
  ]);
  for (const word of ["much", "many"]) assert.is((await titles(store, `how ${word} notice for leave?`))[0], "Leave");
});

test("every language's libraries load", async () => {
  for (const language of Object.keys(LIBRARIES)) {
    assert.equal(
      await titles(await storeOf([{ name: "1", text: "Kubernetes" }], language), "kubernetes"),
      ["1"],
      language,
    );
  }
});

test("a phrase is found where a plain scan finds it, also across the end of a chunk", () => {
  const word = fc.constantFrom("ab", "abc", "abcd", "b", "the", "then", "x1");
  const texts = fc.array(fc.array(word, { maxLength: 20 }), { minLength: 1, maxLength: 9 });
  const property = fc.asyncProperty(texts, fc.array(word, { minLength: 1, maxLength: 3 }), async (pages, phrase) => {
    const textOf = (words, page) => `${"filler ".repeat(page % 2 ? 283 : 0)}${words.join(" ")}`;
    const store = await storeOf(
      pages.map((words, page) => ({ name: `${page}`, text: textOf(words, page), isHidden: page % 3 === 2 })),
    );
    const holds = (words, page) => page % 3 !== 2 && ` ${words.join(" ")} `.includes(` ${phrase.join(" ")} `);
    assert.equal(
      (await titles(store, `"${phrase.join(" ")}"`)).map(Number).sort(),
      [...pages.keys()].filter((page) => holds(pages[page], page)),
    );
  });
  return fc.assert(property, { seed: 5, numRuns: 200 });
});

test("hidden pages change nothing, whatever is asked, and however many shards they make", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const { below, pick, some } = dice(seed);
    // From few letters, so that most words are an edit or an ending away from several others.
    const word = () =>
      pick(["pl", "ba", "ca", "Te", "dé"]) +
      pick(["an", "at", "en", "it", "o"]) +
      pick(["", "", "s", "ed", "e", "Ban"]) +
      pick(["", "", "", "k", "r"]);
    const code = () => pick(["v", "OP", "OP-", "", "1,"]) + pick(["200", "200.1", "1200"]);
    const page = (isHidden) => ({
      name: some(2, word).join(" "),
      text: [...some(isHidden ? 80 : 20, word), code()].join(" "),
      isHidden,
    });
    const pages = Array.from({ length: 30 }, () => page(below(2) === 0));
    const bulk = {
      name: "Bulk",
      text: Array.from({ length: seed % 4 ? 0 : 20_000 }, (_, n) => (n * 7919).toString(36)).join(" "),
      isHidden: true,
    };
    const [bare, full] = [await storeOf(pages.filter(({ isHidden }) => !isHidden)), await storeOf([bulk, ...pages])];
    for (let turn = 0; turn < 40; turn++) {
      const typed = () =>
        pick([
          word(),
          word(),
          word().slice(0, 1 + below(4)),
          `${word()}x`,
          `"${word()}"`,
          `${word()}-${word()}`,
          word() + word(),
          word().replace(/^../, "$&-"),
          "the",
          code(),
        ]);
      const query = [...some(turn % 8 ? 2 : 60, turn % 16 ? typed : word), typed()].join(" ");
      assert.equal(
        await search(full, query, 1, { withFacets: true }),
        await search(bare, query, 1, { withFacets: true }),
        query,
      );
    }
  }
});

test("the third place is kept for a title that is the query but for one word", async () => {
  const all = ["A", "B", "C", "D"].map((name) => ({ name, text: "The rules for leave in spring" }));
  const store = await storeOf([{ name: "Leave rules" }, ...all]);
  assert.equal(await titles(store, "spring leave rules"), ["A", "B", "Leave rules", "C", "D"]);
});

test("a long question is searched for its rarest words, wherever they stand", async () => {
  const common = Array.from(
    { length: 60 },
    (_, n) => `${String.fromCharCode(97 + (n % 26), 97 + Math.floor(n / 26))}xon`,
  );
  const store = await storeOf([
    ...["A", "B", "C"].map((name) => ({ name, text: common.join(" ") })),
    { name: "D", text: "A narwhal" },
  ]);
  const { results, leftOut } = await search(store, `${common.join(" ")} unheard narwhal`, 1);
  assert.ok(results.some(({ title }) => title === "D"));
  assert.equal([leftOut.length, leftOut.at(-1)], [42, "unheard"]);
});

test("a word counts as often as the question has it", async () => {
  const texts = ["yak", "elk", "elk", "emu"];
  const store = await storeOf(texts.map((text, number) => ({ name: `${number}`, text })));
  assert.is((await titles(store, "elk yak emu"))[0], "0");
  assert.is((await titles(store, "elk elk yak emu"))[0], "1");
});

test("no query is refused, and none makes more than 41 reads", () => {
  const letters = fc.stringMatching(/^[a-z]{3,14}$/);
  const piece = fc.oneof(
    letters,
    letters,
    fc.string({ unit: "binary", maxLength: 6 }),
    fc.constantFrom('"', "*", "tag:", "folder:", "'", "-", "予算の", "C++"),
  );
  const query = fc.array(fc.tuple(piece, fc.constantFrom(" ", " ", " ", "")), { maxLength: 150, size: "max" });
  const words = fc.sample(letters, { seed: 1, numRuns: 3000 });
  const stored = storeOf(
    Array.from({ length: 30 }, (_, page) => ({
      name: `${page}`,
      text: words.slice(page * 100, page * 100 + 100).join(" "),
    })),
  );
  const property = fc.asyncProperty(query, fc.nat(40), async (pieces, known) => {
    const store = await stored;
    const reads = new Set();
    const counting = (kind, read) => (number) => reads.add(`${kind} ${number}`) && read(number);
    // As in the largest wiki, each bucket is a shard of its own.
    const largest = {
      ...store,
      shardCount: 1024,
      shard: counting("shard", (number) => store.shard(Math.floor((number * store.shardCount) / 1024))),
      volume: counting("volume", store.volume),
      document: counting("document", store.document),
    };
    const misspelt = words
      .filter((_, n) => n % 70 === 0)
      .slice(0, known)
      .map((word, n) => (n % 3 ? word : `z${word}`));
    await search(largest, `${misspelt.join(" ")} ${pieces.flat().join("")}`, 1, { withFacets: true });
    assert.ok(reads.size <= 41, `${reads.size} reads`);
  });
  return fc.assert(property, { seed: 7, numRuns: 150 });
});

test.run();
