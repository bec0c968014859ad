// Runs in the page that tools/pdf.py prints.
const SMALLEST = 0.7;

// Shrink what is too wide. Returns what is still hard to read.
async function prepare() {
  document.body.offsetHeight; // a layout starts the loading of fonts
  await document.fonts.ready;

  const blocks = [...document.querySelectorAll("pre, table, .katex-display")];
  const scales = blocks.map(scaleToFit); // measure all, then change: one layout
  const faults = [];
  blocks.forEach((block, i) => {
    if (scales[i] >= 1) return;
    if (block.matches("pre") && scales[i] < SMALLEST) {
      block.classList.add("wrapped");
      block.style.zoom = SMALLEST;
      return;
    }
    block.style.zoom = scales[i] * 0.98;
    if (scales[i] < SMALLEST) {
      const percent = Math.round(100 * scales[i]);
      faults.push(`a table or formula in ${block.closest("[id]").id} is printed at ${percent}%`);
    }
  });
  // Chromium shrinks every page to make room for the widest thing on any of them.
  for (const article of document.querySelectorAll("article")) {
    if (article.scrollWidth > 1.01 * article.clientWidth) {
      faults.push(`something in ${article.id} overhangs the margin, and shrinks every page`);
    }
  }
  return faults;
}

function scaleToFit(block) {
  if (block.matches("table")) return block.parentElement.clientWidth / block.offsetWidth;
  return block.clientWidth / block.scrollWidth;
}

function bookmarkTitles() {
  return [...document.querySelectorAll("nav a")].map((entry) =>
    [".number", ".words"]
      .map((part) => entry.querySelector(part).textContent)
      .filter(Boolean)
      .join(". "),
  );
}

function writePageNumbers(numbers) {
  for (const slot of document.querySelectorAll(".page-number")) {
    slot.textContent = numbers[slot.closest("a").hash.slice(1)];
  }
}
