// Draws heart sounds and an ECG with S1 and S2 marked, for the live view, a stored recording and the report.

export const INVALID = -32768;

const MARKS = { S1: { ink: '#1a56b0', band: '#dbe8fb' }, S2: { ink: '#94490a', band: '#fdeccf' } };
const VERDICT_SIGNS = { corrected: '*', unverified: '?', rejected: '×' };
const LABEL_ROW = 20;
const AXIS_ROW = 16;
const PCG_SHARE = 0.66;

/** Gives a canvas as many pixels as it covers, up to twice over: more is only work for a slow phone. */
export function fitCanvas(canvas) {
  const scale = Math.min(2, window.devicePixelRatio);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * scale));
  if (canvas.width !== width || canvas.height !== height) {
    Object.assign(canvas, { width, height });
  }
  return scale;
}

/** One column of the lowest and highest sample for each pixel, so that no peak is lost however far out the view is. */
function drawTrace(pen, trace, view, top, height) {
  const y = (value) => top + (height / 2) * (1 - Math.max(-1, Math.min(1, (value - trace.middle) / trace.reach)));
  const first = Math.max(0, Math.floor((view.fromS - trace.startS) * trace.rateHz));
  const end = Math.min(trace.values.length, Math.ceil((view.toS - trace.startS) * trace.rateHz) + 1);
  const step = Math.max(1, Math.floor((view.toS - view.fromS) * trace.rateHz / view.width));
  let joined = false;
  pen.beginPath();
  // Columns start at fixed samples, or a scrolling trace would shimmer.
  for (let index = first - (first + Math.round(trace.startS * trace.rateHz)) % step; index < end; index += step) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = Math.max(0, index); at < Math.min(end, index + step); at++) {
      if (trace.values[at] !== INVALID) {
        low = Math.min(low, trace.values[at]);
        high = Math.max(high, trace.values[at]);
      }
    }
    const x = view.x(trace.startS + index / trace.rateHz);
    if (low <= high) {
      pen[joined ? 'lineTo' : 'moveTo'](x, y(low));
      pen.lineTo(x, y(high));
    }
    joined = low <= high;
  }
  pen.stroke();
}

function drawSounds(pen, sounds, view, bottom) {
  let labelledTo = -Infinity;
  pen.textAlign = 'center';
  for (const sound of sounds.filter((one) => one.endS > view.fromS && one.startS < view.toS)) {
    const [left, right] = [view.x(sound.startS), view.x(sound.endS)];
    const rejected = sound.verdict === 'rejected';
    pen.fillStyle = rejected ? '#eceff0' : MARKS[sound.kind].band;
    pen.fillRect(left, LABEL_ROW, right - left, bottom - LABEL_ROW);
    pen.fillStyle = rejected ? '#4d6066' : MARKS[sound.kind].ink;
    // S1 has a bar above and S2 a bar below, which tells them apart without colour where there is no room for names.
    if (!rejected) {
      pen.fillRect(left, sound.kind === 'S1' ? LABEL_ROW : bottom - 3, right - left, 3);
    }
    const label = rejected ? VERDICT_SIGNS.rejected : sound.kind + (VERDICT_SIGNS[sound.verdict] ?? '');
    const half = pen.measureText(label).width / 2;
    if ((left + right) / 2 - half > labelledTo) {
      pen.fillText(label, (left + right) / 2, LABEL_ROW - 5);
      labelledTo = (left + right) / 2 + half + 1;
    }
  }
}

function drawAxis(pen, view, bottom, label) {
  const stepS = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60].find((step) => view.x(view.fromS + step) > 55) ?? 120;
  pen.textAlign = 'left';
  for (let tick = Math.ceil(view.fromS / stepS); tick * stepS < view.toS; tick++) {
    pen.fillRect(view.x(tick * stepS), bottom, 1, 6);
    pen.fillText(label(tick * stepS, stepS < 0.1 ? 2 : Number(stepS < 1)), view.x(tick * stepS) + 3, bottom + 12);
  }
}

function hatch(pen, left, right, bottom) {
  pen.save();
  pen.beginPath();
  pen.rect(left, LABEL_ROW, right - left, bottom - LABEL_ROW);
  pen.clip();
  pen.beginPath();
  for (let x = left - bottom; x < right; x += 9) {
    pen.moveTo(x, bottom);
    pen.lineTo(x + bottom, 0);
  }
  pen.strokeStyle = '#c3cdcf';
  pen.stroke();
  pen.restore();
}

/**
 * @param scale Canvas pixels for each CSS pixel.
 * @param scene { fromS, toS, pcg, ecg, sounds, unusable, chosen, cursorS, timeLabel }, where a trace is
 *   { name, values, rateHz, startS, middle, reach }.
 */
export function drawPlot(canvas, scale, scene) {
  const pen = canvas.getContext('2d');
  const [width, height] = [canvas.width / scale, canvas.height / scale];
  const view = { fromS: scene.fromS, toS: scene.toS, width, x: (timeS) => (timeS - scene.fromS) / (scene.toS - scene.fromS) * width };
  const bottom = height - (scene.timeLabel ? AXIS_ROW : 0);
  if (width === 0) {
    return;
  }

  pen.setTransform(scale, 0, 0, scale, 0, 0);
  pen.clearRect(0, 0, width, height);
  Object.assign(pen, { font: 'bold 12px system-ui, sans-serif', lineWidth: 1.2, lineJoin: 'bevel' });
  scene.unusable?.forEach((part) => hatch(pen, Math.max(0, view.x(part.startS)), Math.min(width, Math.max(0, view.x(part.endS))), bottom));
  drawSounds(pen, scene.sounds, view, bottom);

  const pcgHeight = (bottom - LABEL_ROW) * (scene.ecg ? PCG_SHARE : 1);
  const lanes = [[scene.pcg, '#17282c', LABEL_ROW, pcgHeight], [scene.ecg, '#0b6666', LABEL_ROW + pcgHeight, bottom - LABEL_ROW - pcgHeight]];
  Object.assign(pen, { font: '11px system-ui, sans-serif', textAlign: 'left' });
  for (const [trace, ink, top, laneHeight] of lanes.filter(([one]) => one)) {
    pen.strokeStyle = ink;
    drawTrace(pen, trace, view, top + 4, laneHeight - 8);
    if (trace.name) {
      pen.fillStyle = '#ffffffd9';
      pen.fillRect(0, top + 3, pen.measureText(trace.name).width + 10, 14);
      pen.fillStyle = ink;
      pen.fillText(trace.name, 5, top + 14);
    }
  }

  pen.fillStyle = '#4d6066';
  if (scene.timeLabel) {
    drawAxis(pen, view, bottom, scene.timeLabel);
  }
  if (scene.chosen) {
    Object.assign(pen, { strokeStyle: '#17282c', lineWidth: 2 });
    pen.strokeRect(view.x(scene.chosen.startS), LABEL_ROW, view.x(scene.chosen.endS) - view.x(scene.chosen.startS), bottom - LABEL_ROW);
  }
  if (scene.cursorS) {
    pen.fillStyle = '#a3261c';
    pen.fillRect(view.x(scene.cursorS) - 1, 0, 2, bottom);
  }
}

/** A trace from the station's /trace route, with a little room above its loudest sounds. */
export const storedTrace = (trace, name) => trace && { ...trace, name, startS: 0, middle: 0, reach: 1.1 * trace.scale };
