import { runRole } from '#service';
import { ScorerModule } from './scorer.module.js';

await runRole('scorer', ScorerModule);
