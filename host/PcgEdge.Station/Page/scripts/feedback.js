// Messages, questions, and buttons that wait for the station.

import { Refusal } from './api.js';
import { detail, fill, h, note } from './dom.js';
import { t } from './text.js';

const TOAST_MS = { good: 3500, bad: 9000 };
let toastTimer;

export function toast(tone, ...children) {
  const box = document.getElementById('toast');
  fill(box, note(tone, children));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(box), TOAST_MS[tone]);
}

export function explain(failure) {
  if (failure instanceof Refusal) {
    return [t(`error.${failure.code}`), detail(failure.detail)];
  }
  console.error(failure);
  return [t('error.failed')];
}

/** Makes a handler that ignores a second tap while it works, and says so when it fails: in `box` if given, where it stays. */
export function attempt(work, box) {
  let busy = false;
  return async (event) => {
    event?.preventDefault();
    if (busy) {
      return;
    }
    const control = event?.submitter ?? event?.currentTarget;
    busy = true;
    control?.setAttribute('aria-busy', 'true');
    try {
      box?.replaceChildren();
      await work(event);
    } catch (failure) {
      if (box) {
        fill(box, note('bad', explain(failure)));
        box.scrollIntoView({ block: 'nearest' });
      } else {
        toast('bad', explain(failure));
      }
    } finally {
      busy = false;
      control?.removeAttribute('aria-busy');
    }
  };
}

export const button = (attributes, work, ...children) => h('button', { type: 'button', ...attributes, onclick: attempt(work) }, children);

/** Asks before something that cannot be undone. The safe answer has the focus. */
export function confirmed(question, action) {
  return new Promise((resolve) => {
    const dialog = h('dialog', { class: 'card', 'aria-labelledby': 'question' },
      h('form', { method: 'dialog', class: 'stack' },
        h('p', { id: 'question' }, question),
        h('div', { class: 'pair' }, h('button', { value: 'no', autofocus: true }, t('cancel')), h('button', { value: 'yes', class: 'danger' }, action))));
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    });
    document.body.append(dialog);
    dialog.showModal();
  });
}
