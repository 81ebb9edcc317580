// Folds long lists, and lets a section's search box filter them. Without it, the page shows every row.
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function foldable(list) {
  const rows = [...list.querySelector(".rows").children];
  const fold = rows.length > Number(list.dataset.fold) + 2 ? Number(list.dataset.fold) : Infinity;
  const footer = list.appendChild(Object.assign(document.createElement("p"), { className: "count" }));
  const count = footer.appendChild(document.createElement("span"));
  const button = footer.appendChild(document.createElement("button"));
  let words = [], open = false, texts;
  count.setAttribute("role", "status");

  function show() {
    let found = 0;
    rows.forEach((row, place) => {
      row.hidden = !words.every((word) => texts[place].includes(word));
      row.classList.toggle("folded", !row.hidden && ++found > fold && !open);
    });
    const shown = open ? found : Math.min(found, fold);
    list.classList.toggle("searched", words.length > 0);
    count.textContent = found ? `${shown} of ${found.toLocaleString("en")}${words.length ? " found" : ""}` : "Nothing found";
    button.textContent = open ? "Show fewer" : "Show all";
    button.hidden = found <= fold;
    footer.hidden = button.hidden && !words.length;
  }

  button.addEventListener("click", () => {
    open = !open;
    show();
    if (!open) footer.scrollIntoView({ block: "nearest" });
  });
  show();
  return (query) => {
    texts ??= rows.map((row) => plain([...row.children].map((cell) => cell.textContent).join(" ")));
    words = plain(query).split(/\s+/).filter(Boolean);
    show();
  };
}

// Laying out thousands of rows takes seconds, so the style sheet hides most of them until they are folded.
document.documentElement.className = "loading";
document.addEventListener("DOMContentLoaded", () => {
  for (const section of document.querySelectorAll("section")) {
    const filters = [...section.querySelectorAll(".list")].map(foldable);
    const box = section.querySelector("input[type=search]");
    if (!box) continue;
    box.hidden = false;
    box.addEventListener("input", () => filters.forEach((filter) => filter(box.value)));
  }
  document.documentElement.className = "";
});
