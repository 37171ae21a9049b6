// What the station has to say on every view: practice mode, a full disk, and recordings that were cut short.

import { get, post, remove } from '../api.js';
import { fill, h, note } from '../dom.js';
import { button, confirmed } from '../feedback.js';
import { examPath, go, refresh } from '../navigation.js';
import { number, t } from '../text.js';

let usesSource = false;

function offer(recording) {
  const path = `/api/recordings/${recording.id}`;
  const keep = async () => {
    await post(`${path}/keep`);
    go(examPath(recording.examId, 'record', recording.site));
  };
  const discard = async () => {
    if (await confirmed(t('recording.ask-delete'), t('discard'))) {
      await remove(path);
      refresh();
    }
  };
  return note('warn',
    h('b', {}, t('interrupted.title')), ' ',
    t('interrupted.text', recording.examNumber, t(`site.${recording.site}`), number(recording.durationS)),
    h('div', { class: 'row' }, button({}, keep, t('interrupted.keep')), button({ class: 'danger' }, discard, t('discard'))));
}

async function signOut() {
  await post('/logout');
  location.reload();
}

/** @param onSource Whether the view shows the live source. Beside a stored exam, "practice" could be taken to mean that exam. */
export async function showNotices(onSource = usesSource) {
  usesSource = onSource;
  const status = await get('/api/status').catch(() => null);
  const practice = document.getElementById('practice');
  practice.textContent = t('emulated.source');
  practice.hidden = !(usesSource && (status?.live.source.emulated ?? !practice.hidden));
  fill(document.getElementById('notices'), status?.diskLow && note('warn', t('disk.low')), status?.interrupted.map(offer));
  fill(document.getElementById('footer'), status?.locked && button({}, signOut, t('login.sign-out')), h('p', {}, t('disclaimer'), ' ', t('translated')));
}
