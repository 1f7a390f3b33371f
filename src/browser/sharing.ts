// The Share page: suggestions for the name that is being typed, and a button that copies an address.

const PAUSE_MS = 150;

export function suggestNames(input: HTMLInputElement): void {
  let [timer, latest] = [0, 0];
  const suggest = async (): Promise<void> => {
    const [number, start] = [++latest, input.value.lastIndexOf(",") + 1];
    const [earlier, typed] = [input.value.slice(0, start), input.value.slice(start).trim()];
    const response = await fetch(`${input.dataset.suggest}${encodeURIComponent(typed)}`).catch(() => undefined);
    const page = new DOMParser().parseFromString((await response?.text()) ?? "", "text/html");
    if (!response?.ok || number !== latest) return;
    // A chosen option replaces the whole field, and the browser shows only those that hold what was typed.
    const options = Array.from(page.querySelectorAll<HTMLOptionElement>("datalist option"), ({ value, text }) => {
      const whole = earlier ? `${earlier} ${value}` : value;
      const holdsTyped = `${whole}\n${text}`.toLowerCase().includes(input.value.toLowerCase());
      return new Option(holdsTyped ? text : `${text} (${input.value})`, whole);
    });
    input.list?.replaceChildren(...options);
  };
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(suggest, PAUSE_MS);
  });
}

export function offerCopy(input: HTMLInputElement): void {
  input.value = new URL(input.value, location.href).href;
  input.addEventListener("focus", () => input.select());
  // There is no clipboard without HTTPS.
  if (!navigator.clipboard) return;
  const button = Object.assign(document.createElement("button"), {
    type: "button",
    className: "button",
    textContent: input.dataset.copy,
  });
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(input.value);
    button.textContent = input.dataset.copied ?? "";
  });
  input.after(button);
}
