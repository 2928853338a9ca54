// The query editor: it completes names, and puts the caret where an error is.

const MOST_OFFERS = 8;
const editor = /** @type {HTMLTextAreaElement} */ (document.querySelector(".editor textarea"));

editor.form?.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) editor.form?.requestSubmit();
});

// The server marks an error in a copy of the text, which lies behind the editor.
const marks = document.querySelector(".marks");
const mark = marks?.querySelector("mark");
if (marks && mark) {
  const start = mark.previousSibling?.textContent?.length ?? 0;
  editor.addEventListener("scroll", () => marks.scrollTo(editor.scrollLeft, editor.scrollTop));
  editor.addEventListener("input", () => marks.remove());
  editor.focus();
  editor.setSelectionRange(start, start);
  editor.scrollTop = mark.offsetTop - editor.clientHeight / 2;
}

const list = document.createElement("ul");
Object.assign(list, { id: "offers", role: "listbox", ariaLabel: "Names", hidden: true });
editor.after(list);
editor.setAttribute("aria-autocomplete", "list");
editor.setAttribute("aria-controls", list.id);

/** The prefixes and the collection's properties. They are fetched at the first key.
 * @type {Promise<string[]> | undefined} */
let names;
/** The place of the offer that the arrow keys have reached, or -1. */
let chosen = -1;

/** The name that ends at the caret. A variable, a string or a comment has none. */
function typed() {
  const line = editor.value.slice(0, editor.selectionStart).split("\n").at(-1) ?? "";
  const code = line.replace(/"(\\.|[^"\\])*"|<[^<>\s]*>/g, " ");
  return /["#]/.test(code) ? "" : (code.match(/(?<=^|[\s({;,/|^!])[A-Za-z][\w-]*(:[\w-]*)?$/)?.[0] ?? "");
}

/** @param {string[]} offers */
function show(offers) {
  list.replaceChildren(
    ...offers.map((name, place) =>
      Object.assign(document.createElement("li"), { id: `offer-${place}`, role: "option", textContent: name }),
    ),
  );
  list.hidden = offers.length === 0;
  // The editor's letters all have one width, so lines and columns give the caret's place.
  const lines = editor.value.slice(0, editor.selectionStart).split("\n");
  const column = (lines.at(-1) ?? "").length - typed().length;
  list.style.top = `calc(${lines.length} * 1.55em + 0.9rem - ${editor.scrollTop}px)`;
  list.style.left = `clamp(0px, ${column}ch + 0.5rem - ${editor.scrollLeft}px, 100% - 18rem)`;
  choose(-1);
}

/** @param {number} place */
function choose(place) {
  chosen = place;
  [...list.children].forEach((offer, own) => (offer.ariaSelected = String(own === place)));
  editor.setAttribute("aria-activedescendant", list.children[place]?.id ?? "");
}

async function offer() {
  names ??= fetch(new URL("terms.json", import.meta.url))
    .then((reply) => reply.json())
    .catch(() => []);
  const all = await names;
  const word = typed().toLowerCase();
  // A word with no colon may be the start of a prefix, or of a property under any prefix.
  const fitting = [
    ...all.filter((name) => name.toLowerCase().startsWith(word) && (word.includes(":") || name.endsWith(":"))),
    ...all.filter((name) => word.length > 2 && name.toLowerCase().split(/[:/#]/).at(-1)?.startsWith(word)),
  ];
  show(word.length < 2 ? [] : fitting.filter((name) => name !== typed()).slice(0, MOST_OFFERS));
}

/** @param {Element} chosenOffer */
function accept(chosenOffer) {
  const end = editor.selectionStart;
  editor.setRangeText(chosenOffer.textContent ?? "", end - typed().length, end, "end");
  offer();
}

editor.addEventListener("input", offer);
editor.addEventListener("blur", () => show([]));
editor.addEventListener("click", () => show([]));
list.addEventListener("mousedown", (event) => {
  event.preventDefault();
  if (event.target instanceof HTMLLIElement) accept(event.target);
});
editor.addEventListener("keydown", (event) => {
  const count = list.children.length;
  if (count === 0 || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (event.key === "ArrowDown") choose((chosen + 1) % count);
  else if (event.key === "ArrowUp") choose((Math.max(chosen, 0) + count - 1) % count);
  else if (event.key === "Tab" || (event.key === "Enter" && chosen >= 0)) accept(list.children[Math.max(chosen, 0)]);
  else if (["Escape", "ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) return show([]);
  else return;
  event.preventDefault();
});
