// What the reader has chosen, kept after the # of the address, so that reloading, going back and
// sharing show the same view. Controls only change the address, and views only follow it.

let state = new URLSearchParams(location.hash.slice(1));
const watchers = [];
const dependants = [];

export function get(key) {
  return state.get(key);
}

/** Null or "" removes a key. With `replace`, Back skips the view that is being left. */
export function set(changes, { replace = false } = {}) {
  const next = changed(changes);
  if (next.toString() === state.toString()) return;
  try {
    history[replace ? "replaceState" : "pushState"](null, "", `#${next}`);
  } catch {
    // A preview in a sandboxed frame may not touch its history. The page still works.
  }
  moveTo(next);
}

/** The address that `set(changes)` would lead to. */
export function href(changes) {
  return `#${changed(changes)}`;
}

/** Call `draw` whenever one of these keys changes. */
export function watch(keys, draw) {
  watchers.push({ keys, draw });
}

/** Drop `key` whenever one of `parents` changes, as a cluster goes with its industry. */
export function dropWith(key, parents) {
  dependants.push({ key, parents });
}

function differ(before, after, keys) {
  return keys.some((key) => before.get(key) !== after.get(key));
}

function changed(changes) {
  const next = new URLSearchParams(state);
  for (const [key, value] of Object.entries(changes)) {
    if (value === null || value === "") next.delete(key);
    else next.set(key, value);
  }
  for (const { key, parents } of dependants) {
    if (!(key in changes) && differ(state, next, parents)) next.delete(key);
  }
  return next;
}

function moveTo(next) {
  const before = state;
  state = next;
  for (const { keys, draw } of watchers) {
    if (differ(before, next, keys)) draw();
  }
}

window.addEventListener("hashchange", () => moveTo(new URLSearchParams(location.hash.slice(1))));
