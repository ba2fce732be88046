import { All, Controller, Module, NotFoundException, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Request } from 'express';

@ApiExcludeController()
@Controller()
class NotFoundController {
  @All('{*path}')
  refuse(@Req() { method, originalUrl }: Request): never {
    throw new NotFoundException(`Cannot ${method} ${originalUrl}`);
  }
}

/** Imported last, so that a request which fits no route has met the guard all the same. */
@Module({ controllers: [NotFoundController] })
export class NotFoundModule {}
