const table = document.querySelector("table");
const rows = [...table.tBodies[0].rows];
const search = document.querySelector("input");
// A cell of buttons stands for the mark of its row.
const textOf = cell => cell.className === "mark" ? cell.parentNode.className : cell.textContent;

search.addEventListener("input", () => {
  const sought = search.value.toLowerCase();
  for (const row of rows) {
    row.hidden = ![...row.cells].some(cell => textOf(cell).toLowerCase().includes(sought));
  }
});

for (const heading of table.tHead.rows[0].cells) {
  heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const text = row => textOf(row.cells[heading.cellIndex]);
    const collator = new Intl.Collator(undefined, { numeric: true });
    const compare = heading.classList.contains("number")
      ? (a, b) => (parseFloat(a) || 0) - (parseFloat(b) || 0)
      : collator.compare;
    table.tBodies[0].append(...[...rows].sort((a, b) => sign * compare(text(a), text(b))));
  });
}
