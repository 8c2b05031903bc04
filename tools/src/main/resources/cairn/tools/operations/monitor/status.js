// Keeps the page live. The router renders and escapes everything; this only swaps what changed.
'use strict';

const PERIOD_MS = 2000;
const PATIENCE_MS = 5000;

function replaceParts(fresh) {
  const selection = getSelection();
  for (const part of fresh.querySelectorAll('.part')) {
    const old = document.getElementById(part.id);
    const isBeingCopied = !selection.isCollapsed && selection.containsNode(old, true);
    if (isBeingCopied || old.isEqualNode(part)) continue;
    const { scrollTop, scrollLeft } = old.querySelector('.scroll') ?? {};
    old.replaceWith(part);
    part.querySelector('.scroll')?.scrollTo(scrollLeft, scrollTop);
  }
}

async function refresh() {
  let answered = false;
  try {
    const response = await fetch('.', { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (response.ok) {
      replaceParts(new DOMParser().parseFromString(await response.text(), 'text/html'));
      answered = true;
    }
  } catch (error) {
    console.warn(error);
  }
  document.body.className = answered ? 'live' : 'lost';
  document.getElementById('state').textContent = answered ? 'live' : 'the router does not answer';
}

async function keepRefreshing() {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, PERIOD_MS));
    if (!document.hidden) await refresh();
  }
}

keepRefreshing();
