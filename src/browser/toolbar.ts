// The toolbar of `gatefold dev`. It styles itself through the DOM, since the pages allow no inline CSS.

/** What worker/local/dev.ts answers at `-/dev/status`. */
type Status = { version: number; problems: string; users: string[]; user: string };

const POLL_MS = 400;

const here = new URL(import.meta.url);
const statusNow = async (): Promise<Status> => (await fetch(new URL("status", here))).json();

function styled<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, css: string, ...children: (Node | string)[]) {
  const made = document.createElement(tag);
  made.style.cssText = css;
  made.append(...children);
  return made;
}

const { users, user } = await statusNow();
const chooser = styled(
  "select",
  "padding: 2px 6px; border: 1px solid #656c76; border-radius: 6px; background: #0d1117; color: #fff; font: inherit",
  new Option("(signed out)", ""),
);
for (const name of users) chooser.append(new Option(name, name, false, name === user));
chooser.addEventListener("change", async () => {
  await fetch(new URL("as", here), { method: "POST", body: new URLSearchParams({ user: chooser.value }) });
  const next = document.querySelector<HTMLInputElement>('input[name="next"]')?.value;
  if (next) location.assign(next);
  else location.reload();
});

const problems = styled("pre", "margin: 0; max-height: 50vh; overflow: auto; white-space: pre-wrap; color: #ffb3ad");
problems.setAttribute("role", "alert");
const toolbar = styled(
  "aside",
  `position: fixed; inset: auto 12px calc(12px + var(--bar-height, 0px)) auto; z-index: 9; max-width: min(90vw, 60rem);
   padding: 8px 12px; border: 1px solid #3d444d; border-radius: 8px; background: #1f2328; color: #fff; color-scheme: dark;
   font: 13px/1.5 system-ui, sans-serif`,
  problems,
  styled("label", "", "View as ", chooser),
);
toolbar.className = "dev-toolbar";
toolbar.ariaLabel = "Preview";
document.body.append(toolbar);

setInterval(async () => {
  const status = await statusNow().catch(() => null);
  if (!status) return;
  const isStale = String(status.version) !== here.searchParams.get("version");
  // A reload would take what is typed in the editor with it.
  if (isStale && !document.querySelector("form.editor")) location.reload();
  if (problems.textContent !== status.problems) problems.textContent = status.problems;
}, POLL_MS);
