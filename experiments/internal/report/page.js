"use strict";

const pageRows = Number(document.body.dataset.pageRows);
const collator = new Intl.Collator("en", { numeric: true }); // n=8 before n=16
const comparisons = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "=": (a, b) => a === b,
};

async function unpack(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// A Listing keeps every row in memory, and only one page of them in the document.
class Listing {
  constructor(root, cells) {
    const find = (selector) => root.querySelector(selector);
    this.columns = [...root.querySelectorAll("th")].map((head, k) => ({
      head,
      name: head.textContent.toLowerCase(),
      cells: cells[k],
      // A missing number is NaN, which no comparison matches.
      numbers: head.className === "number" ? cells[k].map((cell) => (cell === "" ? NaN : Number(cell))) : null,
    }));
    this.rows = cells[0].map((_, i) => i);
    this.sorted = this.shown = this.rows;
    this.input = find("input");
    this.status = find("output");
    this.previous = find(".previous");
    this.next = find(".next");
    this.body = find("tbody");
    this.scroll = find(".scroll");

    for (const column of this.columns) column.head.addEventListener("click", () => this.sort(column));
    this.input.addEventListener("input", () => this.filter());
    this.previous.addEventListener("click", () => this.show(this.first - pageRows));
    this.next.addEventListener("click", () => this.show(this.first + pageRows));
    this.previous.hidden = this.next.hidden = this.rows.length <= pageRows;
    this.input.disabled = false;
    this.filter();
  }

  // Missing values come last in both directions.
  sort({ head, cells, numbers }) {
    const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const column of this.columns) column.head.removeAttribute("aria-sort");
    head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const compare = numbers ? (i, j) => numbers[i] - numbers[j] : (i, j) => collator.compare(cells[i], cells[j]);
    this.sorted = [...this.rows].sort((i, j) => (cells[i] === "") - (cells[j] === "") || sign * compare(i, j));
    this.filter();
  }

  filter() {
    const terms = this.input.value.toLowerCase().replace(/\s*(<=|>=|[<>=])\s*(?=[-.\d])/g, "$1").split(/\s+/);
    const tests = terms.filter(Boolean).map((term) => this.test(term));
    this.shown = this.sorted.filter((i) => tests.every((test) => test(i)));
    this.show(0);
  }

  // test returns what a term asks of a row. A term that names no column is text.
  test(term) {
    const [, name, operator, value] = term.match(/^(\w+)(<=|>=|[<>=:])(.+)$/) ?? [];
    const column = this.columns.find((c) => c.name === name);
    if (column && operator === ":") return (i) => column.cells[i].toLowerCase().includes(value);
    if (column?.numbers) return (i) => comparisons[operator](column.numbers[i], Number(value));
    if (column && operator === "=") return (i) => column.cells[i].toLowerCase() === value;
    this.text ??= this.rows.map((i) => this.columns.map((c) => c.cells[i]).join("\n").toLowerCase());
    return (i) => this.text[i].includes(term);
  }

  show(first) {
    this.first = first;
    const page = this.shown.slice(first, first + pageRows);
    this.body.replaceChildren();
    for (const i of page) {
      const row = this.body.insertRow();
      for (const { head, cells } of this.columns) {
        Object.assign(row.insertCell(), { className: head.className, textContent: cells[i] });
      }
    }
    this.scroll.scrollTop = 0;
    this.previous.disabled = first === 0;
    this.next.disabled = first + pageRows >= this.shown.length;

    const count = (n) => n.toLocaleString("en");
    const range = page.length < this.shown.length ? `${count(first + 1)}–${count(first + page.length)} of ` : "";
    const rows = `${count(this.shown.length)} ${this.shown.length === 1 ? "row" : "rows"}`;
    const total = this.shown.length < this.rows.length ? ` (${count(this.rows.length)} in all)` : "";
    this.status.textContent = range + rows + total;
  }
}

for (const image of document.querySelectorAll("figure img")) {
  image.addEventListener("click", () => image.classList.toggle("enlarged"));
  image.addEventListener("keydown", (event) => event.key === "Enter" && image.click());
}

Promise.all(
  [...document.querySelectorAll(".listing")].map(async (root) => new Listing(root, await unpack(root.dataset.columns))),
).then(() => document.body.classList.add("ready"));
