// The page's side of Python: one worker, a queue of requests, and Run and Stop.
"use strict";

{
  const { make, button, say } = Book;
  const megabytes = (bytes) => Math.round(bytes / 1e6);
  const TOTAL = Book.embedded(document, "#book-python").bytes;
  const FROM_DISK = "Python cannot start in a page opened from a disk. In the site's " +
    "top folder run “python3 -m http.server”, and open localhost:8000 in the browser.";

  Book.pythonSize = `${megabytes(TOTAL)} MB`;

  let worker = null;
  /** The runners that wait. The first is being served. */
  let queue = [];

  function serve() {
    if (!queue.length) return;
    if (!worker) {
      worker = new Worker(new URL("_static/live/worker.js", Book.root));
      worker.onmessage = ({ data }) => receive(data);
      worker.onerror = (event) => {
        event.preventDefault();
        abandon("Python did not load. Check your connection, and try again.");
      };
      queue[0].progress(0);
    }
    worker.postMessage(queue[0].request());
  }

  function receive(reply) {
    if (reply.kind === "download") queue[0].progress(reply.bytes);
    else if (reply.kind === "failure") abandon(reply.content);
    else if (reply.kind !== "finished") queue[0].receive(reply);
    else {
      queue.shift().rest();
      serve();
    }
  }

  /** A static host cannot share memory with a worker, so only ending it stops a loop. */
  function abandon(reason) {
    if (worker) worker.onmessage = null;
    worker?.terminate();
    worker = null;
    for (const runner of queue) runner.rest(reason);
    queue = [];
  }

  /** A Run button with its Stop and its status. `request` is asked when its turn comes. */
  Book.Runner = class {
    constructor(request, onreply, words = "Run") {
      Object.assign(this, { request, onreply });
      this.start = button(words, () => this.run());
      this.start.title = `The first run downloads Python, ${Book.pythonSize}`;
      this.stop = button(
        "Stop",
        () => abandon("Stopped. The next run starts Python again."),
      );
      this.stop.hidden = true;
      this.status = make("span", { className: "run-status", "aria-live": "polite" });
      this.meter = make("progress", {
        max: TOTAL,
        hidden: true,
        "aria-label": "Download",
      });
      this.buttons = make("span", { className: "live-row" }, this.start, this.stop);
      this.bar = make(
        "div",
        { className: "live live-row run-bar" },
        this.buttons,
        this.meter,
        this.status,
      );
    }

    run() {
      if (location.protocol === "file:") return this.tell(FROM_DISK, true);
      if (queue.includes(this)) return;
      this.bar.dataset.state = "busy";
      this.start.ariaDisabled = "true";
      this.stop.hidden = false;
      this.tell(queue.length ? "Waiting for another run…" : "Running…");
      if (queue.push(this) === 1) serve();
    }

    tell(words, trouble = false) {
      say(this.status, words);
      this.status.classList.toggle("live-warning", trouble);
    }

    progress(bytes) {
      this.meter.value = bytes;
      this.meter.hidden = bytes >= TOTAL;
      const starting =
        `Python is downloaded (${Book.pythonSize}). Starting it takes some seconds…`;
      this.tell(
        this.meter.hidden ? starting : `Downloading Python, ${Book.pythonSize}…`,
      );
    }

    receive(reply) {
      if (reply.kind === "begin") {
        this.meter.hidden = true;
        this.outcome = "";
        this.tell("Running…");
      }
      if (reply.kind === "error") this.outcome = "It ended with an error.";
      this.onreply(reply);
    }

    rest(trouble) {
      if (document.activeElement === this.stop) this.start.focus();
      this.stop.hidden = this.meter.hidden = true;
      this.start.ariaDisabled = null;
      this.bar.dataset.state = trouble ? "failed" : "done";
      this.tell(trouble || this.outcome || "Done.", Boolean(trouble));
      this.onreply({ kind: "rest", trouble });
    }
  };

  // A worker does not reliably outlive a trip through the browser's history.
  addEventListener("pagehide", () => abandon("Stopped when you left the page."));
}
