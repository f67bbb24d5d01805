export { namesVersion, pathSpellingsOf, versionsOf } from '../../analysis/examples/versions';
