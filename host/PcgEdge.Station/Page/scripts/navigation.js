// The page's addresses. They hold ids only, so a browser's history keeps no names.

export const examPath = (id, ...rest) => ['#/exam', id, ...rest].join('/');

/** Draws the current view again from what the station now has. */
export const refresh = () => window.dispatchEvent(new Event('hashchange'));

/** Moves on without leaving a step that the back button would return to. */
export const go = (path) => (location.hash === path ? refresh() : location.replace(path));
