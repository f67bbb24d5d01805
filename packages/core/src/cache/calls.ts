import type { UserCall } from '../request/user-calls';
import { viewOf } from '../request/view';
import type { Candidate } from '../select/candidate';
import type { Automaton } from './automaton';
import { Cost, type CacheMemory } from './memory';
import type { InputReader } from './decision-tree';
import type { VariableLayout, VariableReader } from './variables';

/** Turns the calls that `select/` made to the user's functions into readers that make them again. */
export class CallReaders<Handler> {
  /** The readers so far, by the layout of the variables, then by question, then by subject. */
  private readonly known = new Map<unknown, Map<unknown, Map<unknown, InputReader>>>();

  constructor(
    private readonly automaton: Automaton,
    private readonly variables: VariableReader<Handler>,
    private readonly memory: CacheMemory,
  ) {}

  /**
   * Routes with the same variables in the same places, such as `/a/{id}` and `/b/{id}`, share a
   * reader. Fewer readers are more likely to be in the processor's cache.
   */
  readerFor({ question, subject, route }: UserCall<Candidate<Handler>>): InputReader {
    const reading = this.variables.readingOf(route);
    const byQuestion = this.get(
      this.known,
      reading.isSimple ? reading.layout : reading,
      () => new Map(),
    );
    const bySubject = this.get(byQuestion, question, () => new Map());
    return this.get(bySubject, subject, () => this.createReader(question, subject, reading));
  }

  private createReader(
    question: UserCall<unknown>['question'],
    subject: unknown,
    reading: VariableLayout<Handler>,
  ): InputReader {
    const { automaton, variables } = this;
    return (request) => {
      const { url } = request;
      const { walks } = automaton;
      const path = automaton.plainPath(url) ?? request.text;
      const view = viewOf(request, path, variables.read(reading, request));
      const answer = question(subject as never, view);
      automaton.returnTo(walks, url);
      return answer;
    };
  }

  private get<Value>(map: Map<unknown, Value>, key: unknown, create: () => Value): Value {
    if (!map.has(key)) {
      map.set(key, create());
      this.memory.spend(Cost.mapEntry + Cost.map);
    }
    return map.get(key)!;
  }
}
