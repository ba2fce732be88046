import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { manifest } from '#common';

/** The explorer at /docs and the document at /docs-json. */
export function serveOpenApi(app: INestApplication): void {
  const outline = new DocumentBuilder()
    .setTitle(manifest.name)
    .setDescription(manifest.description)
    .setVersion(manifest.version)
    .addBearerAuth()
    .addSecurityRequirements('bearer')
    .build();
  SwaggerModule.setup('docs', app, () => SwaggerModule.createDocument(app, outline), {
    customSiteTitle: `${manifest.name} API`,
    // The default would send the document's address to an outside validator.
    swaggerOptions: { validatorUrl: null },
  });
}
