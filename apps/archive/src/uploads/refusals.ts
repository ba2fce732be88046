import {
  BadRequestException,
  HttpException,
  HttpStatus,
  PayloadTooLargeException,
  ServiceUnavailableException,
} from '@nestjs/common';
import { messageOf } from '#common';
import { MessageError } from '#messages';
import { MessageTooLargeError, TransportFullError } from '#transport';

export function tooBusy(message: string): HttpException {
  return new HttpException({ message }, HttpStatus.TOO_MANY_REQUESTS);
}

/** Tells a sender whether to mend the upload or to send it again later. */
export function toRefusal(error: unknown): HttpException {
  const message = messageOf(error);
  if (error instanceof TransportFullError) return tooBusy(message);
  if (error instanceof MessageTooLargeError) return new PayloadTooLargeException(message);
  if (!(error instanceof MessageError)) return new ServiceUnavailableException(message);
  return error.kind === 'too-large'
    ? new PayloadTooLargeException(message)
    : new BadRequestException(message);
}
