// The chest from the front, with the four sites. The patient's right is on the left, as when one faces them.

import { svg } from '../dom.js';
import { t } from '../text.js';

const SITES = { AV: [81, 76], PV: [119, 76], TV: [114, 120], MV: [143, 134] };

const HALF_BODY = 'M100 0H82c0 12 0 19-4 24-8 9-30 11-46 17C14 48 9 64 8 84L5 176h27l5-76c3 22 8 48 8 76h55';
const HALF_BONES = 'M94 42c-14-4-30 3-48 3M93 62c-14 1-30-1-42-5M93 88c-16 3-34 0-46-7M93 106c-16 5-33 2-45-6M93 122c-12 9-30 8-42-3M95 136c-8 14-26 18-41 4';

function half(transform) {
  return svg('g', { transform }, svg('path', { class: 'skin', d: HALF_BODY }), svg('path', { class: 'bone', d: HALF_BONES }), svg('circle', { class: 'spot', cx: 59, cy: 111, r: 3 }));
}

export function chest(current) {
  return svg('svg', { class: 'chest', viewBox: '0 0 200 194', role: 'img', 'aria-label': t('record.drawing', t(`site.${current}`)) },
    half(),
    half('translate(199.5 0) scale(-1 1)'),
    svg('path', { class: 'bone', d: 'M96 44h8l1 80-5 12-5-12z' }),
    svg('text', { class: 'side', x: 42, y: 191 }, t('record.right')),
    svg('text', { class: 'side', x: 158, y: 191 }, t('record.left')),
    Object.entries(SITES).map(([site, [x, y]], index) => svg('g', { class: site === current ? 'here' : 'site' },
      site === current && svg('circle', { class: 'halo', cx: x, cy: y, r: 18 }),
      svg('circle', { cx: x, cy: y, r: site === current ? 14 : 11 }),
      svg('text', { x, y: y + 5 }, index + 1))));
}
