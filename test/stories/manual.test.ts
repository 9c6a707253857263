import { playAll } from './play.ts';

// The manual's examples. test/project/docs.test.ts holds its pages to them.
playAll('test/stories/manual');
