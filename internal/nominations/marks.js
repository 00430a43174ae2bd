// Lets the user mark the nominees, and save the marks as the file of checked vertices.
function enableMarks(data) {
  const body = document.querySelector("tbody");
  const status = document.getElementById("status");
  const save = document.getElementById("save");
  const start = row => data.nominees[row.dataset.rank - 1];
  // From the start of a row of the file to its label, in the order of checking.
  let marks = new Map();
  let stored = true;

  function load() {
    try {
      if (stored) marks = new Map(JSON.parse(localStorage.getItem(data.key)));
    } catch (error) {
      stored = false;
    }
  }

  function store() {
    try {
      localStorage.setItem(data.key, JSON.stringify([...marks]));
    } catch (error) {
      stored = false;
    }
  }

  function show() {
    const counts = { right: 0, wrong: 0 };
    for (const row of body.rows) {
      const mark = Object.keys(counts).find(name => data[name] === marks.get(start(row))) || "";
      if (mark) counts[mark]++;
      if (row.className === mark) continue;
      row.className = mark;
      for (const button of row.querySelectorAll("button")) button.setAttribute("aria-pressed", button.value === mark);
    }
    const elsewhere = marks.size - counts.right - counts.wrong;
    const parts = [`${counts.right} right, ${counts.wrong} wrong`];
    if (elsewhere > 0) parts.push(`${elsewhere} on other pages`);
    if (data.earlier.length > 0) parts.push(`${data.earlier.length} from earlier rounds`);
    status.textContent = parts.join("; ") + (stored ? "" : " (this browser forgets them when the page is closed)");
    save.disabled = marks.size + data.earlier.length === 0;
  }

  // Sets the mark of a row to "right" or "wrong", or clears it for "".
  function setMark(row, mark) {
    load(); // another tab may have added some
    if (mark) marks.set(start(row), data[mark]);
    else marks.delete(start(row));
    store();
    show();
  }

  function moveFocus(row, step) {
    const visible = [...body.rows].filter(other => !other.hidden);
    const next = visible[visible.indexOf(row) + step];
    if (next) next.querySelector("button").focus();
  }

  body.addEventListener("click", event => {
    const button = event.target.closest("button");
    if (!button) return;
    const row = button.closest("tr");
    setMark(row, row.className === button.value ? "" : button.value);
    button.focus(); // Safari does not focus a button that is clicked
  });

  body.addEventListener("keydown", event => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.toLowerCase();
    const mark = { r: "right", w: "wrong", delete: "", backspace: "" }[key];
    const step = { r: 1, w: 1, arrowdown: 1, arrowup: -1 }[key];
    const row = event.target.closest("tr");
    if (mark !== undefined) setMark(row, mark);
    if (step) moveFocus(row, step);
    if (mark !== undefined || step) event.preventDefault();
  });

  save.addEventListener("click", () => {
    load();
    const lines = [data.header, ...data.earlier, ...[...marks].map(mark => mark.join(""))];
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([lines.join("\n") + "\n"], { type: "text/csv" }));
    link.download = "checked.csv";
    link.click();
  });

  function refresh() {
    load();
    show();
  }
  window.addEventListener("storage", refresh);
  window.addEventListener("pageshow", refresh);
  refresh();
}

const marksData = document.getElementById("marks");
if (marksData) enableMarks(JSON.parse(marksData.textContent));
