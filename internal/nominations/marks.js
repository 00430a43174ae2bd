// Lets the user mark the nominees and the checked vertices, and save the marks as the file of checked vertices.
function enableMarks(data) {
  const rows = [...document.querySelectorAll("tr[data-row]")];
  const status = document.getElementById("status");
  const save = document.getElementById("save");
  const start = row => data.starts[row.dataset.row];
  const earlier = new Map(data.earlier);
  const inFile = start => earlier.get(start) || "";
  // From the start of a row of the file to its mark, in the order of checking. A mark has a label, which
  // is "" once cleared; the label that was last saved; and the one that the file had when it was made.
  let marks = new Map();
  let stored = true;

  // A mark gives way if the file has changed in its row since.
  const current = () => new Map([...marks].filter(([start, mark]) => !earlier.has(start) || mark.read === inFile(start)));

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
    const live = current();
    const counts = { right: 0, wrong: 0, "": 0 };
    for (const row of rows) {
      const own = live.get(start(row));
      const mark = own ? { [data.right]: "right", [data.wrong]: "wrong" }[own.label] || "" : row.dataset.read || "";
      counts[mark]++;
      if (row.dataset.mark === mark) continue;
      row.dataset.mark = mark;
      for (const button of row.querySelectorAll("button")) button.setAttribute("aria-pressed", button.value === mark);
    }
    const here = new Set(data.starts);
    const elsewhere = [...live].filter(([start, mark]) => mark.label && !here.has(start)).length;
    const unsaved = [...live.values()].filter(mark => mark.label !== mark.saved).length;
    status.textContent = `${counts.right} right, ${counts.wrong} wrong` + (elsewhere ? `; ${elsewhere} not on this page` : "");
    if (unsaved) {
      const warning = document.createElement("b");
      warning.textContent = `${unsaved} not saved` + (stored ? "" : ", and lost if the page is closed");
      status.append("; ", warning);
    }
    save.disabled = live.size + earlier.size === 0;
  }

  // Sets the mark of a row to "right" or "wrong", or clears it for "".
  function setMark(row, mark) {
    load(); // another tab may have added some
    const read = inFile(start(row));
    const before = current().get(start(row));
    marks.set(start(row), { label: data[mark] || "", saved: before ? before.saved : read, read });
    store();
    show();
  }

  function moveFocus(row, step) {
    const visible = [...row.parentNode.rows].filter(other => !other.hidden);
    const next = visible[visible.indexOf(row) + step];
    if (next) next.focus();
  }

  for (const body of document.querySelectorAll("tbody")) {
    // A table is one stop for the Tab key.
    const setStop = stop => [...body.rows].forEach(row => row.tabIndex = row === stop ? 0 : -1);
    const stopAtTop = () => setStop(body.querySelector("tr:not([hidden])"));
    stopAtTop();
    body.parentNode.addEventListener("arranged", stopAtTop);
    body.addEventListener("focusin", event => setStop(event.target.closest("tr")));

    body.addEventListener("click", event => {
      const button = event.target.closest("button");
      if (!button) return;
      const row = button.closest("tr");
      setMark(row, row.dataset.mark === button.value ? "" : button.value);
      row.focus();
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
  }

  save.addEventListener("click", () => {
    load();
    const live = current();
    // A row that was read keeps its place, since the order of checking matters.
    const all = [...data.earlier, ...[...live.keys()].filter(start => !earlier.has(start)).map(start => [start])];
    const lines = all.map(([start, label]) => [start, live.has(start) ? live.get(start).label : label]).filter(([, label]) => label);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([[data.header, ...lines.map(line => line.join(""))].join("\n") + "\n"], { type: "text/csv" }));
    link.download = "checked.csv";
    link.click();
    for (const mark of live.values()) mark.saved = mark.label;
    store();
    show();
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
