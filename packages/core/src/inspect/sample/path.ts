export { exampleOf as samplePath } from '../../analysis/examples/paths';
