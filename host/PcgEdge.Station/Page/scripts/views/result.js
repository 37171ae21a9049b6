// A finished exam: the answer and the next step first, then what they rest on.

import { post, remove } from '../api.js';
import { backLink, h, icon, link } from '../dom.js';
import { button, confirmed, toast } from '../feedback.js';
import { examPath, go, refresh } from '../navigation.js';
import { emulatedMark, examTitle, finding, measurements, patientFacts, patientName, qualityAdvice, siteName, siteTag, versionsLine } from '../parts/findings.js';
import { dateTime, language, number, t } from '../text.js';

function sites(exam) {
  const { id } = exam.heading;
  return h('section', { class: 'card stack' }, h('h2', {}, t('result.sites')), h('ul', { class: 'sites' }, exam.sites.map((one, index) => {
    const { site, recording } = one;
    const advice = recording && qualityAdvice(recording.analysis);
    const named = { 'aria-describedby': `site-${site}` };
    return h('li', {},
      h('div', { class: 'row spread' }, h('h3', { id: `site-${site}` }, `${index + 1}. ${siteName(site)}`), siteTag(one)),
      advice && h('small', {}, advice),
      h('div', { class: 'row' },
        link(examPath(id, recording ? 'listen' : 'upload', site), named, t(recording ? 'result.listen' : 'result.upload')),
        link(examPath(id, 'record', site), named, t(recording ? 'record.again' : 'record.start'))));
  })));
}

function averageBeat(exam) {
  const site = exam.result.murmur.loudestSite;
  const recording = exam.sites.find((one) => one.site === site)?.recording;
  return recording?.analysis.murmur.averageBeat && h('section', { class: 'card stack' },
    h('h2', {}, t('beat.why', siteName(site))),
    h('img', { class: 'beat', src: `/api/recordings/${recording.id}/beat.svg?language=${language}`, alt: t('beat.title') }),
    h('small', {}, t('beat.meaning')));
}

function housekeeping(exam) {
  const path = `/api/exams/${exam.heading.id}`;
  const analyse = async () => {
    await post(`${path}/analyse`);
    toast('good', t('result.analysed'));
    refresh();
  };
  const erase = async () => {
    if (await confirmed(t('exam.ask-delete', examTitle(exam.heading)), t('delete'))) {
      await remove(path);
      go('#/');
    }
  };
  return h('section', { class: 'card stack' },
    h('h2', {}, t('result.export')),
    h('div', { class: 'row' }, ['wav', 'wfdb', 'fhir'].map((format) => link(`${path}/export/${format}`, { download: true }, t(`export.${format}`)))),
    h('h2', {}, t('result.manage')),
    h('div', { class: 'row' },
      link(examPath(exam.heading.id, 'patient'), {}, t('patient.edit')),
      button({}, analyse, t('result.analyse')),
      button({ class: 'danger' }, erase, t('exam.delete'))),
    h('small', {}, versionsLine(exam.result.versions)));
}

export function result({ exam }) {
  const { heading } = exam;
  if (!exam.result) {
    return go(examPath(heading.id, 'record'));
  }

  const table = measurements(exam);
  const rate = exam.result.heartRateBpm;
  return h('div', { class: 'stack' },
    backLink('#/', t('home.back')),
    h('div', {},
      h('h1', {}, patientName(heading)),
      h('p', { class: 'soft' }, [t('exam.number', heading.number), dateTime(heading.startedAt), ...patientFacts(heading.patient)].join(' · '))),
    emulatedMark(heading),
    h('div', { class: 'stack columns' },
      h('div', { class: 'stack' },
        finding(exam),
        h('div', { class: 'pair' }, link(examPath(heading.id, 'report'), { class: 'primary' }, icon('print'), t('result.report')), link('#/new', { class: 'primary' }, icon('plus'), t('home.new'))),
        heading.patient.notes && h('section', { class: 'card stack' }, h('h2', {}, t('patient.notes')), h('p', { class: 'note plain' }, heading.patient.notes)),
        sites(exam)),
      h('div', { class: 'stack' },
        averageBeat(exam),
        table && h('section', { class: 'card stack' },
          h('h2', {}, t('result.measurements')),
          rate && h('p', {}, h('b', {}, t('result.rate', number(rate)))),
          table,
          h('small', {}, t('result.verdicts'))),
        housekeeping(exam))));
}
