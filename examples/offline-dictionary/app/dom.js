export function byId(id) {
  return document.getElementById(id);
}

/** Strings among `children` become text, never markup. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(Boolean));
  return node;
}

export function formatCount(count) {
  return count.toLocaleString('en');
}

export function formatTime(milliseconds) {
  return `${milliseconds.toFixed(milliseconds < 10 ? 2 : milliseconds < 100 ? 1 : 0)} ms`;
}

/** Without a `total`, the bar only shows that something is happening. */
export function showProgress(label, done, total) {
  byId('progress').hidden = false;
  byId('progress-label').textContent = label;
  if (total) byId('progress-bar').value = done / total;
  else byId('progress-bar').removeAttribute('value');
}

export function hideProgress() {
  byId('progress').hidden = true;
}

export function showError(message) {
  hideProgress();
  byId('error').textContent = message;
}
