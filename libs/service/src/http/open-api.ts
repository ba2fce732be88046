import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { manifest } from '#common';
import { AccessGuard } from './access.guard.js';

/** The explorer at /docs and the document at /docs-json. */
export function serveOpenApi(app: INestApplication): void {
  const outline = new DocumentBuilder()
    .setTitle(manifest.name)
    .setDescription(manifest.description)
    .setVersion(manifest.version)
    .addBearerAuth()
    .addSecurityRequirements('bearer')
    .build();
  // Swagger registers its routes and files with Express itself, out of sight of Nest's guards.
  app.use(['/docs', '/docs-json', '/docs-yaml'], app.get(AccessGuard).middleware);
  SwaggerModule.setup('docs', app, () => SwaggerModule.createDocument(app, outline), {
    customSiteTitle: `${manifest.name} API`,
    // The default would send the document's address to an outside validator.
    swaggerOptions: { validatorUrl: null },
  });
}
