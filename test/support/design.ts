import { DesignRequest } from '../../schemas/design-request.ts';
import { planDesign } from '../../src/design/design.ts';
import { normaliseDesign } from '../../src/design/normalise.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';

const readRequest = validatorFor(DesignRequest);

/** A design from a request as a caller would write it, without the HTTP. */
export const design = (request: object) => planDesign(normaliseDesign(readRequest(request)));
