import { encodeAlert, encodeReject, encodeScore, MessageDecoder } from '#messages';
import type { Message } from '#transport';

const decoder = new MessageDecoder();

/** One of the scorer's own messages again, less the bytes that made it large. */
export async function withoutAttachments(message: Message): Promise<Buffer> {
  switch (message.topic) {
    case 'alerts':
      return encodeAlert({ ...(await decoder.alert(message)), image: null });
    case 'rejects':
      return encodeReject({ ...(await decoder.reject(message)), key: null, payload: null });
    default:
      return encodeScore({ ...(await decoder.score(message)), cleaned: null, pixels: null });
  }
}
