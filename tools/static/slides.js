// Runs in each deck that tools/slides.py writes.
const slides = [...document.querySelectorAll(".slide")];
let current = 0;

function show(index) {
  current = Math.max(0, Math.min(slides.length - 1, index));
  slides.forEach((slide, i) => slide.classList.toggle("current", i === current));
  history.replaceState(null, "", `#${current + 1}`);
}

function showAddressed() {
  show((parseInt(location.hash.slice(1)) || 1) - 1);
}

function fillWindow() {
  const { offsetWidth, offsetHeight } = slides[0];
  const { clientWidth, clientHeight } = document.documentElement;
  const scale = Math.min(clientWidth / offsetWidth, clientHeight / offsetHeight);
  document.documentElement.style.setProperty("--scale", scale);
}

// Everything in a slide's body is sized in em, so one font size shrinks it all.
function shrinkToFit(body) {
  const overflows = () =>
    body.scrollHeight > body.clientHeight + 1 || body.scrollWidth > body.clientWidth + 1;
  let size = parseFloat(getComputedStyle(body).fontSize);
  while (overflows() && size > 6) body.style.fontSize = `${(size *= 0.96)}px`;
}

// A caption underneath would leave a tall picture too small to read.
function placeCaption(image) {
  const tall = image.naturalWidth < 1.3 * image.naturalHeight;
  image.closest("figure").classList.toggle("tall", tall);
}

addEventListener("load", async () => {
  document.body.offsetHeight; // a layout starts the loading of fonts
  await document.fonts.ready;
  document.querySelectorAll(".figure img").forEach(placeCaption);
  document.querySelectorAll(".body").forEach(shrinkToFit);
  document.body.classList.add("ready");
});

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === " " && event.target.matches("button")) return;
  const next = current + 1;
  const previous = current - 1;
  const target = {
    ArrowRight: next, ArrowDown: next, PageDown: next, " ": event.shiftKey ? previous : next,
    ArrowLeft: previous, ArrowUp: previous, PageUp: previous,
    Home: 0, End: slides.length - 1,
  }[event.key];
  if (target !== undefined) {
    event.preventDefault();
    show(target);
  } else if (event.key === "f") {
    if (document.fullscreenElement) document.exitFullscreen();
    else document.documentElement.requestFullscreen();
  }
});

let touched = null;
addEventListener("touchstart", (event) => {
  // Two fingers zoom, and one finger on a zoomed slide moves it about.
  touched = event.touches.length === 1 && visualViewport.scale < 1.05 ? event.touches[0] : null;
});
addEventListener("touchend", (event) => {
  if (!touched) return;
  const across = event.changedTouches[0].clientX - touched.clientX;
  const down = event.changedTouches[0].clientY - touched.clientY;
  if (Math.abs(across) > Math.max(40, Math.abs(down))) show(current - Math.sign(across));
});

document.getElementById("previous").onclick = () => show(current - 1);
document.getElementById("next").onclick = () => show(current + 1);
addEventListener("hashchange", showAddressed);
addEventListener("resize", fillWindow);
fillWindow();
showAddressed();
