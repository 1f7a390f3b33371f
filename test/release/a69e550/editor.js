// Makes the edit form pleasanter: a live preview, a toolbar, pasted and dropped files. The form works without it.
const PREVIEW_DELAY_MS = 400;
/** What each tool puts around the selection. With nothing to put after it, it marks each line instead. */
const MARKS = {
  heading: ["## "],
  list: ["- "],
  bold: ["**", "**"],
  italic: ["_", "_"],
  link: ["[[", "]]"],
  code: ["`", "`"],
};
const SHORTCUTS = { b: "bold", i: "italic", k: "link" };

const form = document.querySelector("form[data-editor]");
const text = form?.elements.text;
const chooser = form?.elements.files;
const notices = form?.querySelector("[data-notices]");
/** The files that will be sent with the text. */
let files = [];
let isLeaving = false;

const standInFor = (name) => `upload:${encodeURIComponent(name).replace(/[()]/g, "")}`;

/** Through `execCommand`, the browser's own undo keeps working. */
function type(typed) {
  text.focus();
  if (!document.execCommand("insertText", false, typed))
    text.setRangeText(typed, text.selectionStart, text.selectionEnd, "end");
}

function useTool(tool) {
  const [before, after = ""] = MARKS[tool];
  if (!after) text.selectionStart = text.value.slice(0, text.selectionStart).lastIndexOf("\n") + 1;
  const start = text.selectionStart;
  const selected = text.value.slice(start, text.selectionEnd);
  type(after ? before + selected + after : selected.replace(/^(?=.)|^$(?![\s\S])/gm, before));
  if (after) text.setSelectionRange(start + before.length, start + before.length + selected.length);
}

function complain(message) {
  const problem = Object.assign(document.createElement("p"), {
    className: "problem",
    role: "alert",
    textContent: message,
  });
  notices.replaceChildren(problem);
}

async function post(action, uploads = []) {
  const body = new FormData(form);
  body.delete("files");
  body.set("do", action);
  for (const file of uploads) body.append("files", file);
  const response = await fetch(location.href, { method: "POST", body });
  return { response, page: new DOMParser().parseFromString(await response.text(), "text/html") };
}

const pictures = new WeakMap();

/** The pages' policy allows `data:` pictures, and no `blob:` ones. */
function dataUrlOf(file) {
  if (!pictures.has(file)) {
    const reader = new FileReader();
    pictures.set(file, new Promise((resolve) => reader.addEventListener("load", () => resolve(reader.result))));
    reader.readAsDataURL(file);
  }
  return pictures.get(file);
}

let previewed;
let previewing = Promise.resolve();

function preview() {
  previewing = previewing.then(async () => {
    if (previewed === text.value) return;
    previewed = text.value;
    const answer = await post("preview").catch(() => null);
    const fresh = answer?.page.querySelector("[data-preview]");
    if (!fresh) return;
    for (const picture of fresh.querySelectorAll("img:not([src])")) {
      const file = files.find(({ name }) => name.replace(/[[\]]/g, "") === picture.alt);
      if (file) picture.src = await dataUrlOf(file);
    }
    for (const link of fresh.querySelectorAll("a[href]:not([href^='#'])")) link.target = "_blank";
    const problems = [...answer.page.querySelectorAll("[data-notices] > *")];
    for (const problem of problems) problem.removeAttribute("role");
    form.querySelector("[data-preview]").replaceChildren(...problems, ...fresh.childNodes);
  });
}

function attach(chosen) {
  const all = [...files.filter(({ name }) => text.value.includes(standInFor(name)))];
  const added = chosen.map((file) => {
    let { name } = file;
    for (let number = 2; all.some((each) => each.name === name); number++)
      name = file.name.replace(/(?=\.[^.]*$)|$/, `-${number}`);
    all.push(new File([file], name, { type: file.type }));
    return all.at(-1);
  });
  const { bytes, count, tooLarge } = chooser.dataset;
  if (all.length > count || all.reduce((sum, { size }) => sum + size, 0) > bytes) complain(tooLarge);
  else {
    files = all;
    const linkTo = ({ name, type }) =>
      `${type.startsWith("image/") ? "!" : ""}[${name.replace(/[[\]]/g, "")}](${standInFor(name)})`;
    const isLineStart = /(^|\n)$/.test(text.value.slice(0, text.selectionStart));
    type(`${isLineStart ? "" : "\n"}${added.map(linkTo).join("\n")}\n`);
  }
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  chooser.files = transfer.files;
}

/** Sent from here, a refused save leaves the text, the cursor and the chosen files where they are. */
async function save() {
  const button = form.querySelector("[value=save]");
  if (button.disabled) return;
  const label = button.textContent;
  Object.assign(button, { disabled: true, textContent: form.dataset.saving });
  const answer = await post(
    "save",
    files.filter(({ name }) => text.value.includes(standInFor(name))),
  ).catch(() => null);
  isLeaving = answer?.response.redirected || answer?.response.status === 202;
  if (answer?.response.redirected) return location.assign(answer.response.url);
  if (isLeaving) return document.querySelector("main").replaceWith(answer.page.querySelector("main"));
  Object.assign(button, { disabled: false, textContent: label });
  const fresh = answer?.page.querySelector("[data-notices]");
  if (!fresh) complain(form.dataset.offline);
  else notices.replaceChildren(...fresh.childNodes);
  // The page has gone, and the form has become one for a new page.
  const name = answer?.page.querySelector(".field:has([name=name])");
  if (name && form.elements.base) form.elements.base.replaceWith(name);
  notices.focus();
  goToLine(Number(notices.querySelector("[data-line]")?.dataset.line));
}

function goToLine(line) {
  if (!line) return;
  const start = text.value.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  text.setSelectionRange(start, start);
}

function takeFilesFrom(event, transfer) {
  text.classList.remove("dropping");
  // A word processor puts a picture of the text beside the text itself.
  if (!transfer?.files.length || (event.type === "paste" && transfer.types.includes("text/plain"))) return;
  event.preventDefault();
  attach([...transfer.files]);
}

if (form) {
  const saved = form.elements.base?.value.replaceAll("\r\n", "\n") ?? "";
  const pane = form.querySelector(".preview");
  form.querySelector(".tools").hidden = false;
  for (const button of form.querySelectorAll("[data-tool]"))
    button.addEventListener("click", () => useTool(button.dataset.tool));
  text.setSelectionRange(text.value.length, text.value.length);
  if (matchMedia("(min-width: 1000px)").matches) pane.hidden = false;
  if (!pane.hidden) preview();

  let timer;
  text.addEventListener("input", () => {
    clearTimeout(timer);
    if (!pane.hidden) timer = setTimeout(preview, PREVIEW_DELAY_MS);
  });
  form.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
    if (event.key === "s" || event.key === "Enter") form.requestSubmit();
    else if (SHORTCUTS[event.key] && event.target === text) useTool(SHORTCUTS[event.key]);
    else return;
    event.preventDefault();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.submitter?.value !== "preview") return save();
    pane.hidden = false;
    preview();
    pane.querySelector("[data-preview]").focus();
  });
  addEventListener("beforeunload", (event) => {
    if (!isLeaving && text.value !== saved) event.preventDefault();
  });

  if (chooser) {
    chooser.addEventListener("change", () => attach([...chooser.files]));
    text.addEventListener("paste", (event) => takeFilesFrom(event, event.clipboardData));
    text.addEventListener("drop", (event) => takeFilesFrom(event, event.dataTransfer));
    text.addEventListener("dragover", (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      text.classList.add("dropping");
    });
    text.addEventListener("dragleave", () => text.classList.remove("dropping"));
  }
}
