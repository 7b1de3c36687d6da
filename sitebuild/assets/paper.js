// The steps of printing that need a browser. sitebuild/pdf.py calls them.

async function prepareForPaper() {
  await typeset();
  // On a screen these scroll sideways; on paper they must shrink. All are measured
  // before any is changed, so that the book is laid out once.
  const blocks = [...document.querySelectorAll("div.math, table")];
  const scales = blocks.map((block) => room(block) / block.scrollWidth);
  blocks.forEach((block, i) => {
    if (scales[i] < 1) block.style.zoom = 0.98 * scales[i]; // with a hair to spare
  });
}

function room(block) {
  return (block.matches("table") ? block.parentElement : block).clientWidth;
}

function numberContents(pageNumbers) {
  for (const entry of document.querySelectorAll("a:has(> .number)")) {
    const number = pageNumbers[entry.hash.slice(1)];
    if (!number) throw new Error(`The PDF has no page for ${entry.hash}.`);
    entry.querySelector(".number").textContent = number;
  }
}
