// Small comforts. Every page works without them.

// A picture that cannot be made gives way to the file's extension behind it.
for (const image of document.images) {
  if (!image.matches(".picture img, .framed img")) continue;
  const remove = () => (image.closest(".framed") ?? image).remove();
  if (image.complete && image.naturalWidth === 0) remove();
  else image.addEventListener("error", remove);
}

const narrow = matchMedia("(max-width: 50rem)");
const fold = () => document.querySelector(".fold")?.toggleAttribute("open", !narrow.matches);
narrow.addEventListener("change", fold);
fold();

// The arrow keys go from one asset to the next, unless a player or a table has them.
document.addEventListener("keydown", (event) => {
  const relation = { ArrowLeft: "prev", ArrowRight: "next" }[event.key];
  const link = relation && document.querySelector(`.steps [rel=${relation}]`);
  const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey);
  const isFree = event.target === document.body || event.target instanceof HTMLAnchorElement;
  if (link instanceof HTMLAnchorElement && isPlain && isFree) link.click();
});

const share = document.querySelector("#share");
if (share instanceof HTMLAnchorElement && navigator.clipboard) {
  share.textContent = "Copy a link";
  share.addEventListener("click", (event) => {
    event.preventDefault();
    navigator.clipboard.writeText(share.href).then(
      () => (share.textContent = "Copied"),
      () => location.assign(share.href),
    );
  });
}
