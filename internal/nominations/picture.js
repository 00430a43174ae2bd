// Highlights a chosen vertex in the tables and in the picture, and shows all its links there.
function enableChoice(picture) {
  const line = document.getElementById("chosen");
  const invitation = line.textContent;
  const dots = [...picture.querySelectorAll("g")];
  const nameOf = dot => dots[dot].querySelector("title").textContent;

  // Takes a row, a seed or a vertex of the picture, or null for none.
  function choose(element) {
    for (const old of document.querySelectorAll(".chosen, .near")) old.classList.remove("chosen", "near");
    const dot = element ? element.dataset.dot : undefined;
    picture.classList.toggle("choosing", dot !== undefined);
    line.textContent = invitation;
    if (!element) return;
    element.classList.add("chosen");
    if (dot === undefined) {
      line.textContent = `${(element.querySelector(".name") || element).textContent} is not in the picture.`;
      return;
    }
    for (const same of document.querySelectorAll(`[data-dot="${dot}"]`)) same.classList.add("chosen");
    const neighbours = new Set();
    for (const link of picture.querySelectorAll(`[data-ends~="${dot}"]`)) {
      link.classList.add("near");
      neighbours.add(link.dataset.ends.split(" ").find(end => end !== dot));
    }
    for (const other of neighbours) dots[other].classList.add("near");
    line.textContent = `${nameOf(dot)} is linked to ${neighbours.size} of these vertices.`;
  }

  document.addEventListener("focusin", event => {
    const row = event.target.closest("tbody tr");
    if (row) choose(row);
  });
  for (const seeds of document.querySelectorAll(".seeds")) seeds.addEventListener("click", event => choose(event.target.closest("li")));
  picture.addEventListener("click", event => {
    choose(event.target.closest("g"));
    // Only the table scrolls, so that the picture stays in view.
    const row = document.querySelector("tr.chosen");
    const frame = row && row.closest(".list");
    if (frame) frame.scrollTop += row.getBoundingClientRect().bottom - frame.getBoundingClientRect().bottom + 8;
  });
}

const picture = document.querySelector(".picture");
if (picture) enableChoice(picture);
