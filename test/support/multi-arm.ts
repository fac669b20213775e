import { MultiArmRequest } from '../../schemas/multi-arm/design.ts';
import { planMultiArm } from '../../src/multi-arm/design.ts';
import { normaliseMultiArm } from '../../src/multi-arm/normalise.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';

const read = validatorFor(MultiArmRequest);

/** A multi-arm design from a request as a caller would write it, without the HTTP. */
export const multiArm = (request: object) => planMultiArm(normaliseMultiArm(read(request)));
