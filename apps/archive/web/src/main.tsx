import '@fontsource-variable/inter/wght.css';
import { render } from 'preact';
import { watchMonitor } from './api/monitor.js';
import { finishDrafts, hasDrafts } from './review/notes.js';
import { hasUnsavedReviews } from './review/reviews.js';
import { App } from './shell/app.js';
import './styles/index.css';

addEventListener('beforeunload', (event) => {
  if (hasUnsavedReviews() || hasDrafts()) event.preventDefault();
});

finishDrafts();
void watchMonitor();
render(<App />, document.body.appendChild(document.createElement('div')));
