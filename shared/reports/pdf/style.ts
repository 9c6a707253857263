/** A4 in points, less its margins. */
export const MARGIN = 45;
export const WIDTH = 595 - 2 * MARGIN;

export const [INK, NAVY, GREY, RULE] = ['#17212e', '#1b3a5f', '#566272', '#d9dee5'];
export const TONES = { alert: '#a8231b', good: '#1d6a43', quiet: GREY };
export const SERIES = [NAVY, '#1f8a80', '#c0392b', '#b97a0c', '#7a4fa3', GREY];
