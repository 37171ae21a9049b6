// The first view: start an exam, check the stethoscope, find a past exam.

import { get } from '../api.js';
import { field, fill, h, icon, link, note, refiller } from '../dom.js';
import { button, explain } from '../feedback.js';
import { examPath } from '../navigation.js';
import { murmurTag, patientFacts, patientName, siteName } from '../parts/findings.js';
import { monitor } from '../parts/monitor.js';
import { dateTime, t } from '../text.js';

const TYPING_PAUSE_MS = 150;

/** Kept while the page is open, so that coming back from an exam finds the list as it was. */
const filter = { q: '', murmur: '' };

function entry(heading) {
  return h('li', {}, h('a', { href: examPath(heading.id) },
    h('span', { class: 'row spread' },
      h('b', {}, patientName(heading)),
      h('span', { class: 'row' }, heading.emulated && h('span', { class: 'tag emulated' }, t('emulated.tag')), murmurTag(heading.murmur))),
    h('small', {}, [t('exam.number', heading.number), dateTime(heading.startedAt), ...patientFacts(heading.patient)].join(' · '))));
}

function pastExams() {
  const list = h('ul', { class: 'exams' });
  const after = h('div', { class: 'stack', role: 'status' });
  let asked = 0;
  let timer;

  async function load(before) {
    const mine = ++asked;
    const page = await get(`/api/exams?${new URLSearchParams(before ? { ...filter, before } : filter)}`).catch((failure) => ({ exams: [], failure }));
    // An answer to earlier typing may arrive last.
    if (mine === asked) {
      const entries = page.exams.map(entry);
      fill(list, before && [...list.children], entries);
      fill(after,
        page.failure ? note('bad', explain(page.failure)) : list.children.length === 0 && h('p', { class: 'soft' }, t(filter.q || filter.murmur ? 'home.no-match' : 'home.none')),
        page.more && button({}, () => load(page.exams[page.exams.length - 1].number), t('home.more')));
      if (before) {
        entries[0]?.firstChild.focus();
      }
    }
  }

  function changed(event) {
    filter[event.target.name] = event.target.value;
    clearTimeout(timer);
    timer = setTimeout(load, TYPING_PAUSE_MS);
  }

  load();
  return h('section', { class: 'card stack' },
    h('h2', {}, t('home.past')),
    field(t('home.search'), h('input', { type: 'search', name: 'q', value: filter.q, maxlength: 100, autocomplete: 'off', oninput: changed }), t('home.search-hint')),
    h('select', { name: 'murmur', 'aria-label': t('home.filter'), onchange: changed },
      h('option', { value: '' }, t('home.all')),
      ['present', 'unknown', 'absent'].map((value) => h('option', { value, selected: value === filter.murmur }, t(`murmur.${value}`)))),
    list,
    after,
    h('a', { class: 'back', href: '/api/exams.csv', download: true }, t('home.csv')));
}

export function home({ left }) {
  const underWay = h('div', { class: 'stack', hidden: true });
  const showUnderWay = refiller(underWay);
  const onState = (state) => {
    const now = state?.recording;
    underWay.hidden = !now;
    showUnderWay(now?.id, () => now && link(examPath(now.examId, 'record', now.site), {}, icon('record'), t('home.under-way', siteName(now.site))));
  };
  return h('div', { class: 'stack columns' },
    h('div', { class: 'stack' },
      h('section', { class: 'card stack' },
        h('h1', {}, t('home.title')),
        link('#/new', { class: 'primary' }, icon('plus'), t('home.new')),
        link('#/new/upload', {}, t('upload.title')),
        underWay),
      h('section', { class: 'card stack' }, h('h2', {}, t('home.live')), monitor(left, onState))),
    pastExams());
}
