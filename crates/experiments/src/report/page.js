const words = new Intl.Collator(undefined, { numeric: true });

function element(tag, text, ...children) {
  const made = document.createElement(tag);
  made.append(text, ...children);
  return made;
}

function makeSortable(table) {
  const body = table.tBodies[0], rows = [...body.rows], headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => heading.addEventListener("click", () => {
    const keyed = rows.map(row => [row.cells[column].textContent.trim(), row]);
    const filled = keyed.filter(pair => pair[0] !== ""), blank = keyed.filter(pair => pair[0] === "");
    const isNumber = filled.every(pair => !Number.isNaN(Number(pair[0])));
    // The first click puts the best first: the highest score, or the lowest rank.
    const isScore = isNumber && column > 0 && !/(^| )(rank|label)$/.test(heading.textContent);
    const rising = heading.ariaSort ? heading.ariaSort === "descending" : !isScore;
    headings.forEach(other => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
    const compare = isNumber ? (a, b) => a - b : words.compare;
    filled.sort((a, b) => (rising ? 1 : -1) * compare(a[0], b[0]));
    body.append(...[...filled, ...blank].map(pair => pair[1]));
  }));
}

function makeFilterable(table) {
  const rows = [...table.tBodies[0].rows], named = table.tHead.rows[0].cells[1].textContent === "label" ? 2 : 1;
  const input = table.closest("figure").querySelector("input");
  input.hidden = false;
  input.addEventListener("input", () => {
    const wanted = input.value.trim().toLowerCase();
    for (const row of rows) {
      row.hidden = ![...row.cells].slice(0, named).some(cell => cell.textContent.toLowerCase().includes(wanted));
    }
  });
}

async function unpack(encoded) {
  const bytes = Uint8Array.from(atob(encoded), letter => letter.charCodeAt(0));
  const index = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  index.keys = [index.ids, index.labels ?? []].map(names => names.map(name => name.toLowerCase()));
  return index;
}

// Whole names first, then parts of names, each best first.
function matches(index, wanted) {
  const whole = [], partial = [];
  index.ids.forEach((_, node) => {
    if (index.keys.some(names => names[node] === wanted)) whole.push(node);
    else if (index.keys.some(names => names[node]?.includes(wanted))) partial.push(node);
  });
  return whole.concat(partial);
}

function sharesInWords(index, flat) {
  const parts = [];
  let rest = 1000;
  for (let at = 0; at < flat.length; at += 2) {
    const layer = index.layers[flat[at]];
    parts.push(`${/^\d+$/.test(layer) ? "layer " : ""}${layer} ${(flat[at + 1] / 10).toFixed(1)}%`);
    rest -= flat[at + 1];
  }
  // Rounding alone can leave half a thousandth for each share.
  if (parts.length && rest > parts.length / 2) parts.push(`other layers ${(rest / 10).toFixed(1)}%`);
  return parts.join(", ") || "none, as its score is 0";
}

function card(index, node) {
  const id = index.ids[node], label = index.labels?.[node] ?? id;
  const rank = ({ measure, values }) => `${measure} ${Math.abs(values[node])}${values[node] < 0 ? " (tied)" : ""}`;
  const shares = ({ measure, values }) => element("p", `Shares in ${measure}: ${sharesInWords(index, values[node])}`);
  const name = element("strong", label === id ? id : `${label} (${id})`);
  return element("article", name, element("p", `Ranks: ${index.ranks.map(rank).join(", ")}`), ...index.shares.map(shares));
}

function makeSearchable(search) {
  const MOST_CARDS = 5, input = search.querySelector("input"), found = search.querySelector(".found");
  let unpacked;
  search.hidden = false;
  input.addEventListener("input", async () => {
    const index = await (unpacked ??= unpack(search.dataset.index)), wanted = input.value.trim().toLowerCase();
    if (!wanted) return found.replaceChildren();
    const nodes = matches(index, wanted), cut = index.ids.length < index.total;
    const count = `${nodes.length} found among ${cut ? `the best ${index.ids.length} of ` : ""}${index.total} nodes.`;
    found.replaceChildren(element("p", count), ...nodes.slice(0, MOST_CARDS).map(node => card(index, node)));
  });
}

document.querySelectorAll("table.sortable").forEach(makeSortable);
document.querySelectorAll("table.ranking").forEach(makeFilterable);
document.querySelectorAll(".search").forEach(makeSearchable);
// On paper nothing is one click away.
for (const [event, open] of [["beforeprint", true], ["afterprint", false]]) {
  addEventListener(event, () => document.querySelectorAll("details.other").forEach(view => view.open = open));
}
