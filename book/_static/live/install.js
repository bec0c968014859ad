// Only the browser knows where the site has been put, so it completes the pip command.
"use strict";

for (const block of document.querySelectorAll(".install")) {
  const wheel = block.querySelector("a").href;
  block.querySelector("pre").textContent = `pip install notebook "${wheel}"`;
}
