export const HELP = `Shows how bestmatch routes an app.

Usage
  bestmatch routes  MODULE               List the routes
  bestmatch explain MODULE [METHOD] URL  Show which route takes a request, and why
  bestmatch check   MODULE               Find ambiguous and unreachable routes
  bestmatch openapi MODULE               Print an OpenAPI 3.1 document
  bestmatch config                       Print the options, and where each came from

MODULE is a file that exports a route table, an Express router or app, a Fastify
app, or a function that returns one. The command runs it.

Options
  -H, --header 'NAME: VALUE'  explain: a header of the request; may be repeated
      --api-version VERSION   openapi: the API version to describe
      --title TEXT            openapi: the title of the document
      --export NAME           Use this export of MODULE
  -c, --config FILE           Use this config file, and search for none
      --json                  Print data
  -h, --help                  Print this
  -v, --version               Print the version of bestmatch

Exit code
  0  done    1  a conflict, or no match    2  wrong use, module or config

Example
  bestmatch explain app.js GET /users/me -H 'Accept: text/csv'`;
