export { GuardCheck, type GuardSource, type PathGuard } from '../analysis/guards/guard-check';
