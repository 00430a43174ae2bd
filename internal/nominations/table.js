const search = document.querySelector("input");
const collator = new Intl.Collator(undefined, { numeric: true });
// A cell of buttons stands for the mark of its row.
const textOf = cell => cell.className === "mark" ? cell.parentNode.dataset.mark || "" : cell.textContent;
const soughtText = () => search.value.trim().toLowerCase();

// Returns 3 if the text is a name in the row, 2 if it is part of one, 1 if it is elsewhere, and else 0.
function match(row, sought) {
  const quality = cell => {
    const text = textOf(cell).toLowerCase();
    if (!text.includes(sought)) return 0;
    if (cell.className !== "name") return 1;
    return text === sought ? 3 : 2;
  };
  return sought ? Math.max(...[...row.cells].map(quality)) : 1;
}

// Lets the user sort a table. It returns a function that arranges the rows, and counts those that match the search.
function enableSorting(table) {
  const rows = [...table.tBodies[0].rows];
  let order = () => 0;

  function arrange() {
    const quality = new Map(rows.map(row => [row, match(row, soughtText())]));
    for (const row of rows) row.hidden = quality.get(row) === 0;
    table.tBodies[0].append(...[...rows].sort((a, b) => quality.get(b) - quality.get(a) || order(a, b)));
    table.dispatchEvent(new Event("arranged"));
    return rows.filter(row => !row.hidden).length;
  }

  for (const heading of table.tHead.rows[0].cells) {
    heading.addEventListener("click", () => {
      const reversed = { ascending: "descending", descending: "ascending" }[heading.getAttribute("aria-sort")];
      const direction = reversed || heading.dataset.first || "ascending";
      for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", direction);
      const sign = direction === "ascending" ? 1 : -1;
      const text = row => textOf(row.cells[heading.cellIndex]);
      const number = row => parseFloat(text(row));
      order = heading.classList.contains("number")
        ? (a, b) => isNaN(number(a)) - isNaN(number(b)) || sign * (number(a) - number(b)) || 0
        : (a, b) => sign * collator.compare(text(a), text(b));
      arrange();
    });
  }
  return arrange;
}

const arrangers = [...document.querySelectorAll("table")].map(enableSorting);
search.addEventListener("input", () => {
  const [listed, checked] = arrangers.map(arrange => arrange());
  const seeds = [...document.querySelectorAll(".seeds li")];
  for (const seed of seeds) seed.hidden = !seed.textContent.toLowerCase().includes(soughtText());
  const found = document.getElementById("found");
  const sentences = listed ? [] : [found.dataset.none];
  if (soughtText() && checked) sentences.push("A checked vertex matches; see below.");
  if (soughtText() && seeds.some(seed => !seed.hidden)) sentences.push("A seed matches; see below.");
  found.textContent = sentences.join(" ");
});
