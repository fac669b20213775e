import { DesignRequest } from '../../schemas/design/design-request.ts';
import { planDesign } from '../../src/design/planning/design.ts';
import { normaliseDesign } from '../../src/design/planning/normalise.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';

const readRequest = validatorFor(DesignRequest);

/** A design from a request as a caller would write it, without the HTTP. */
export const design = (request: object) => planDesign(normaliseDesign(readRequest(request)));
