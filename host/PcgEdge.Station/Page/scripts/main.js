// Chooses the view for the address, and keeps the frame around it.

import { get } from './api.js';
import { backLink, fill, h, note } from './dom.js';
import { attempt, explain } from './feedback.js';
import { refresh } from './navigation.js';
import { showNotices } from './parts/notices.js';
import { language, preferredLanguage, t, useLanguage } from './text.js';
import { home } from './views/home.js';
import { listen } from './views/listen.js';
import { patient } from './views/patient.js';
import { record } from './views/record.js';
import { report } from './views/report.js';
import { result } from './views/result.js';
import { upload } from './views/upload.js';

const EXAM_VIEWS = new Map(Object.entries({ patient, record, upload, listen, report }));

let visit;

function route() {
  const [, section, id, name, site] = location.hash.split('/');
  if (section === 'exam') {
    const view = EXAM_VIEWS.get(name) ?? result;
    return { view, id, site, usesSource: view === record };
  }
  return section === 'new' ? { view: patient, next: id === 'upload' ? 'upload' : 'record', usesSource: id !== 'upload' } : { view: home, usesSource: true };
}

/** A view takes { exam, site, next, left } and gives its element, or nothing when it has sent the page elsewhere. */
async function show() {
  visit?.abort();
  visit = new AbortController();
  const left = visit.signal;
  const { view, id, usesSource, ...rest } = route();
  showNotices(usesSource);
  let content;
  try {
    const exam = id && await get(`/api/exams/${encodeURIComponent(id)}`);
    content = !left.aborted && await view({ exam, left, ...rest });
  } catch (failure) {
    content = h('div', { class: 'stack narrow' }, backLink('#/', t('home.back')), h('h1', {}, t('error.title')), note('bad', explain(failure)));
  }

  if (content && !left.aborted) {
    fill(document.getElementById('view'), content);
    const start = content.querySelector('[data-start]:enabled') ?? content.querySelector('h1');
    if (start.matches('h1')) {
      start.tabIndex = -1;
    }
    start.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }
}

async function speak(code) {
  useLanguage(code, await get(`/text/${code}.json`));
  picker.value = language;
  picker.setAttribute('aria-label', t('language'));
  refresh();
}

const picker = document.getElementById('language');
picker.addEventListener('change', attempt(() => speak(picker.value)));
window.addEventListener('hashchange', show);
speak(preferredLanguage());
