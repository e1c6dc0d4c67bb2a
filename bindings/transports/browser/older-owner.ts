// A tab that was loaded before an update may own files whose format it cannot read. It gives way if it is hidden, and
// the next owner then gets the unanswered calls. So its refusal is passed on only if that does not happen.
import { AppSearchError } from '../../../wire/errors.js';
import { errorResponse, ResponseErrorParcel } from '../../../wire/messages/response.js';
import type { RouteToOwner } from './outbox.js';

const HANDOVER_MS = 3000;

export function waitOutOlderOwner(route: RouteToOwner): RouteToOwner {
  return async (parcel) => {
    const response = await route(parcel);
    const { error } = ResponseErrorParcel.decode(response);
    if (!error?.message.includes('manifest" is from a newer release')) return response;
    await new Promise((resolve) => setTimeout(resolve, HANDOVER_MS));
    const advice = 'That is the release of another tab, which owns the files. Close or reload it';
    return errorResponse(new AppSearchError(error.code, `${error.message}. ${advice}`));
  };
}
