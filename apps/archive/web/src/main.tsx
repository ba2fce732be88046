import '@fontsource-variable/inter/wght.css';
import { render } from 'preact';
import { watchMonitor } from './api/monitor.js';
import { hasUnsavedReviews } from './review/reviews.js';
import { App } from './shell/app.js';
import './styles/index.css';

addEventListener('beforeunload', (event) => {
  if (hasUnsavedReviews()) event.preventDefault();
});

void watchMonitor();
render(<App />, document.body.appendChild(document.createElement('div')));
