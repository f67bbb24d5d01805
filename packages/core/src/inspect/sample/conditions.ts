import { plainConditions } from '../../analysis/examples/conditions';

export { methodsOf } from '../../analysis/examples/conditions';

type Given = Parameters<typeof plainConditions>;

export const sampleConditions = (
  [route]: [Given[0]],
  settings: Given[1],
): ReturnType<typeof plainConditions> => plainConditions(route, settings);
