// Inlined in the head. The theme would settle "auto" only after the page is drawn, and
// then style all of it again.
{
  const { dataset } = document.documentElement;
  const dark = matchMedia("(prefers-color-scheme: dark)").matches;
  if (dataset.mode === "auto") dataset.theme = dark ? "dark" : "light";
}

// So would a font that came later. These are inside the style sheets, and cost no request.
for (const font of ["1em KaTeX_Main", "italic 1em KaTeX_Math", "bold 1em KaTeX_Main"]) {
  document.fonts.load(font);
}
for (const family of ["AMS", "Caligraphic", "Size1", "Size2", "Size3", "Size4"]) {
  document.fonts.load(`1em KaTeX_${family}`);
}
document.fonts.load('900 1em "Font Awesome 6 Free"', "\uf0c9");

// A page that opens at its top lays out the first screen first, and reading.js the rest.
// To open anywhere else it needs the true height of all that is above.
if (
  !location.hash && performance.getEntriesByType("navigation")[0]?.type === "navigate"
) {
  document.documentElement.classList.add("top-first");
}
