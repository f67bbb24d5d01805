export const HELP = `Shows how bestmatch routes an app.

Usage
  bestmatch routes MODULE                List the routes
  bestmatch explain MODULE [METHOD] URL  Show which route takes it, and why
  bestmatch check MODULE                 Find conflicts and lost guards
  bestmatch snapshot MODULE              Print the routes as JSON, to commit
  bestmatch diff BEFORE AFTER            Show the requests that go elsewhere
  bestmatch diff --from-express MODULE   Compare with Express's order of adding
  bestmatch openapi MODULE               Print an OpenAPI 3.1 document
  bestmatch config                       Print the options and their sources

MODULE is a JavaScript or TypeScript file that starts a server, or that exports
a route table, an Express router or app, a Fastify app or plugin, or a function
that returns one. The command runs it. BEFORE and AFTER are modules or
snapshots.

Options
  -m, --method METHOD         routes: only those that take it; may be repeated
  -p, --path TEXT             routes: only those whose pattern contains it
      --api-version VERSION   routes, openapi: only those for this version
  -H, --header 'NAME: VALUE'  explain: a header of the request; may be repeated
      --strict                check: exit with 1 on a warning too
                              diff: exit with 1 if it may have missed a change
      --locations             snapshot: keep each route's file and line
      --title TEXT            openapi: the title of the document
      --server URL            openapi: a server to list; may be repeated
      --tag TAG               openapi: only routes with it; may be repeated
      --version-in-path       openapi: write the version in place of {version}
      --export NAME           Use this export of MODULE
  -c, --config FILE           Use this config file, and search for none
      --json                  Print data
  -h, --help                  Print this
  -v, --version               Print the version of bestmatch

Exit code
  0  done
  1  a conflict, no match, or a change that can break a client
  2  wrong use, module, snapshot or config

Examples
  bestmatch routes app.js --method GET --path /users
  bestmatch explain app.js GET /users/me -H 'Accept: text/csv'
  bestmatch diff routes.json app.js`;
