// Keeps the page current. Unlike a reload, this leaves the last status in view when the
// coordinator goes away, and carries on when it is back.

const REFRESH_MILLISECONDS = 2000;
const PATIENCE_MILLISECONDS = 10000;

let lastAnswer = new Date();

function show(main) {
  const positions = [...document.querySelectorAll(".scrolls")].map((table) => ({
    selector: `#${table.parentElement.id} .scrolls`,
    top: table.scrollTop,
    left: table.scrollLeft,
  }));
  document.querySelector("main").replaceWith(main);
  for (const position of positions) document.querySelector(position.selector)?.scrollTo(position);
}

async function refresh() {
  const notice = document.getElementById("offline");
  try {
    const response = await fetch(location.href, {
      signal: AbortSignal.timeout(PATIENCE_MILLISECONDS),
    });
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    document.title = page.title;
    // Replacing the content would drop the selection of someone who is copying a count.
    if (getSelection().isCollapsed) show(page.querySelector("main"));
    lastAnswer = new Date();
    notice.hidden = true;
  } catch {
    notice.textContent = `The coordinator is not answering: it has finished, stopped or moved.
      This is the run as it stood at ${lastAnswer.toLocaleString()}.`;
    notice.hidden = false;
  }
}

async function keepCurrent() {
  if (!document.hidden) await refresh();
  setTimeout(keepCurrent, REFRESH_MILLISECONDS);
}

setTimeout(keepCurrent, REFRESH_MILLISECONDS);
