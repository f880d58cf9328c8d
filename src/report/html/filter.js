const filters = document.querySelector(".filters");
if (filters) {
  filters.hidden = false;
  filters.addEventListener("input", () => {
    const words = filters.querySelector("[type=search]").value.toLowerCase();
    const shown = [...filters.querySelectorAll(":checked")].map(box => box.value);
    for (const item of document.querySelectorAll("[data-verdict]")) {
      item.hidden = !shown.includes(item.dataset.verdict) || !item.dataset.words.toLowerCase().includes(words);
    }
  });
}
// A link opens whatever folds its target away.
document.addEventListener("click", event => {
  const href = event.target.closest("a")?.getAttribute("href");
  for (let node = href && document.getElementById(href.slice(1)); node; node = node.parentElement) {
    if (node.tagName === "DETAILS") { node.open = true; node.hidden = false; }
  }
});
// Paper cannot be clicked, so each case with a finding or an error is printed unfolded.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll(".case.notable:not([open]), .cause:not([open])")];
  unfolded.forEach(item => item.open = true);
});
addEventListener("afterprint", () => unfolded.forEach(item => item.open = false));
