// One chest site of the guided exam: where to listen, the live signal, and what to do next.

import { get, post, remove } from '../api.js';
import { h, icon, link, note, refiller } from '../dom.js';
import { attempt, button, confirmed, toast } from '../feedback.js';
import { examPath, go, refresh } from '../navigation.js';
import { chest } from '../parts/chest.js';
import { examTitle, QUALITY_TONES, qualityAdvice, siteName } from '../parts/findings.js';
import { monitor } from '../parts/monitor.js';
import { t } from '../text.js';

const isPending = (site) => !site.recording && !site.skipped;

async function finish(exam) {
  await post(`/api/exams/${exam.heading.id}/finish`);
  go(examPath(exam.heading.id));
}

/** The next site that is still to do. A finished exam has none, and goes back to its result after one retake. */
function nextSite(exam, from) {
  const index = exam.sites.findIndex((site) => site.site === from);
  return !exam.result && [...exam.sites.slice(index), ...exam.sites].find(isPending);
}

async function moveOn(exam, from) {
  const next = nextSite(exam, from);
  await (next ? go(examPath(exam.heading.id, 'record', next.site)) : finish(exam));
}

function steps(exam, current) {
  return h('nav', { class: 'wide', 'aria-label': t('result.sites') }, h('ul', { class: 'steps' }, exam.sites.map(({ site, recording, skipped }, index) => {
    const quality = recording?.analysis.grade;
    const tone = QUALITY_TONES[quality];
    return h('li', {}, h('a', { href: examPath(exam.heading.id, 'record', site), class: tone, 'aria-current': site === current && 'step' },
      h('b', {}, index + 1, (tone || skipped) && icon(tone ?? 'skipped')),
      siteName(site),
      (tone || skipped) && h('span', { class: 'unseen' }, t(tone ? `quality.${quality}` : 'site.skipped'))));
  })));
}

function idleActions(exam, { site, recording }, canRecord) {
  const path = `/api/exams/${exam.heading.id}/sites/${site}`;
  const quality = recording?.analysis.grade;
  const start = (primary) => button(
    { class: primary && 'primary', id: 'record', disabled: !canRecord }, () => post(`${path}/record`), primary && icon('record'), t(recording ? 'record.again' : 'record.start'));
  const onward = (primary) => button({ class: primary && 'primary', id: 'onward' }, () => moveOn(exam, site), t('continue'));
  const skip = button({ id: 'skip' }, async () => moveOn(await post(`${path}/skip`), site), t('record.skip'));
  return [
    recording && note(QUALITY_TONES[quality], h('b', {}, t(`saved.${quality}`)), ' ', qualityAdvice(recording.analysis)),
    h('div', { class: 'buttons' }, quality === 'good' ? [onward(true), start(false)] : [start(true), recording ? onward(false) : skip]),
  ];
}

function otherActions(exam, { site, recording, otherRecordings }) {
  const deleting = (question, path, then) => async () => {
    if (await confirmed(question, t('delete'))) {
      await remove(path);
      then();
    }
  };
  return h('details', {}, h('summary', {}, t('record.more')), h('div', { class: 'row' },
    exam.sites.some((one) => one.recording) && button({}, () => finish(exam), t('record.finish')),
    link(examPath(exam.heading.id, 'upload', site), {}, t('upload.title')),
    recording && link(examPath(exam.heading.id, 'listen', site), {}, t('result.listen')),
    link(examPath(exam.heading.id, 'patient'), {}, t('patient.edit')),
    recording && button({ class: 'danger' },
      deleting(t(otherRecordings ? 'recording.ask-back' : 'recording.ask-delete'), `/api/recordings/${recording.id}`, refresh), t('recording.delete')),
    button({ class: 'danger' }, deleting(t('exam.ask-delete', examTitle(exam.heading)), `/api/exams/${exam.heading.id}`, () => go('#/')), t('exam.delete'))));
}

export async function record({ exam, site: wanted, left }) {
  const { id } = exam.heading;
  const index = exam.sites.findIndex((one) => one.site === wanted);
  if (index < 0) {
    return go(examPath(id, 'record', (exam.sites.find(isPending) ?? exam.sites[exam.sites.length - 1]).site));
  }

  const site = exam.sites[index];
  const status = await get('/api/status');
  const actions = h('div', { class: 'stack actions', tabindex: -1 });
  const showActions = refiller(actions);
  const bar = h('progress', { max: 100, 'aria-label': t('record.recording') });
  const doing = h('b', { id: 'doing' });
  const count = h('span', { id: 'count' });
  const stop = button({ id: 'stop' }, () => post('/api/recorder/stop'), icon('stop'), t('record.stop'));
  let lastSeen = status.live.last?.id;
  let ending = false;

  async function ended(outcome) {
    const now = await get(`/api/exams/${id}`).finally(() => { ending = false; });
    const saved = now.sites[index].recording;
    if (left.aborted) {
      return;
    }
    if (outcome.error || (outcome.ending === 'keep' && saved?.id !== outcome.id)) {
      toast('bad', t(outcome.error ? `error.${outcome.error}` : 'record.kept-earlier'));
    }
    if (saved?.id === outcome.id && saved.analysis.grade === 'good') {
      // Above the result, a green tick and "good" could be read as the answer.
      if (nextSite(now, site.site)) {
        toast('good', t('record.saved', siteName(site.site)));
      }
      await moveOn(now, site.site);
    } else {
      refresh();
    }
  }

  const underWay = () => [
    h('p', { class: 'row spread' }, doing, count),
    bar,
    h('div', { class: 'buttons' }, stop, button({}, () => post('/api/recorder/cancel'), t('cancel'))),
  ];

  function onState(state) {
    const { recording: now, last } = state ?? {};
    const isHere = (one) => one?.examId === id && one.site === site.site;
    if (isHere(last) && last.id !== lastSeen) {
      [lastSeen, ending] = [last.id, true];
      attempt(() => ended(last))();
    }

    if (ending || (isHere(now) && now.saving)) {
      showActions('saving', () => note('plain', t('record.saving')));
    } else if (isHere(now)) {
      showActions('recording', underWay);
      bar.value = now.percent;
      doing.textContent = t(state.source.connected ? 'record.recording' : 'record.paused');
      count.textContent = t('record.count', now.goodBeats, now.seconds);
      // It appears under the finger that pressed Record, and a double tap must not end the recording.
      stop.disabled = now.seconds < 1 && state.source.connected;
    } else if (now) {
      showActions(now.id, () => [note('warn', t('error.busy')), link(examPath(now.examId, 'record', now.site), {}, t('home.under-way', siteName(now.site)))]);
    } else {
      showActions(`idle ${state?.source.connected}`, () => idleActions(exam, site, state?.source.connected));
    }
  }

  onState(status.live);
  actions.querySelector('button')?.setAttribute('data-start', '');
  return h('div', { class: 'stack recording' },
    h('p', { class: 'who wide' }, examTitle(exam.heading)),
    steps(exam, site.site),
    h('section', { class: 'card place' }, chest(site.site), h('div', {}, h('h1', {}, `${index + 1}. ${siteName(site.site)}`), h('p', {}, t(`where.${site.site}`)))),
    h('div', { class: 'card' }, monitor(left, onState)),
    actions,
    otherActions(exam, site));
}
