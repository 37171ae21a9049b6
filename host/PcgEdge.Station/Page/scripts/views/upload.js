// An existing recording, in place of one from the stethoscope.

import { get, post, Refusal } from '../api.js';
import { backLink, choices, field, h } from '../dom.js';
import { attempt, toast } from '../feedback.js';
import { examPath, go } from '../navigation.js';
import { examTitle, siteName } from '../parts/findings.js';
import { t } from '../text.js';

const SETTINGS = ['pcg-channel', 'ecg-channel', 'rate', 'time-column', 'time-unit', 'decimal'];

export async function upload({ exam, site }) {
  const { id } = exam.heading;
  const { limits } = await get('/api/status');
  const problem = h('div', { role: 'alert' });
  const chosen = (exam.sites.find((one) => one.site === site) ?? exam.sites.find((one) => !one.recording) ?? exam.sites[0]).site;

  async function send(event) {
    const form = new FormData(event.target);
    const files = new FormData();
    form.getAll('file').forEach((file) => files.append('file', file));
    // The station would refuse it too, but by closing the connection, which a browser reports only as a network failure.
    if (form.getAll('file').reduce((bytes, file) => bytes + file.size, 0) > limits.uploadBytes) {
      throw new Refusal('too-large');
    }

    const now = await post(`/api/exams/${id}/sites/${form.get('site')}/upload?${new URLSearchParams(SETTINGS.map((name) => [name, form.get(name)]))}`, files);
    if (now.sites.every((one, index) => one.recording?.id === exam.sites[index].recording?.id)) {
      toast('bad', t('record.kept-earlier'));
    }
    await post(`/api/exams/${id}/finish`);
    go(examPath(id));
  }

  return h('div', { class: 'stack narrow' },
    backLink(examPath(id), examTitle(exam.heading)),
    h('form', { class: 'card stack', onsubmit: attempt(send, problem) },
      h('h1', {}, t('upload.title')),
      field(t('upload.file'), h('input', { type: 'file', name: 'file', multiple: true, required: true, 'aria-describedby': 'formats' })),
      h('small', { id: 'formats' }, t('upload.formats', limits.uploadBytes / 1e6, limits.uploadS / 60)),
      choices(t('upload.site'), 'site', exam.sites.map((one, index) => [one.site, `${index + 1}. ${siteName(one.site)}`]), chosen),
      h('details', {}, h('summary', {}, t('upload.settings')), h('div', { class: 'stack' },
        SETTINGS.map((name) => field(t(`upload.${name}`), h('input', { name, autocapitalize: 'none' }), `--${name}`)))),
      problem,
      h('button', { class: 'primary' }, t('upload.send'))));
}
