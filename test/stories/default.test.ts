import { playAll } from './play.ts';

playAll('test/stories/default');
