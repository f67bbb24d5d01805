import { Controller, Delete, Get, Module, Param, RequestMethod } from '@nestjs/common';
import type { MiddlewareConsumer, NestModule } from '@nestjs/common';
import type { IncomingMessage, ServerResponse } from 'node:http';

@Controller('users')
class UsersController {
  @Get()
  list() {
    return [{ id: '7' }];
  }

  @Get(':id')
  show(@Param('id') id: string) {
    return { id };
  }

  @Delete(':id')
  remove(@Param('id') id: string) {
    return { removed: id };
  }

  @Get('me') // declared last, and wins for /users/me
  showMe() {
    return { me: true };
  }
}

/** Stands in for a guard or a logger: it adds its name to a header of the response. */
function mark(name: string) {
  return (_req: IncomingMessage, res: ServerResponse, next: () => void) => {
    res.appendHeader('x-middleware', name);
    next();
  };
}

@Module({ controllers: [UsersController] })
export class AppModule implements NestModule {
  configure(consumer: MiddlewareConsumer) {
    consumer.apply(mark('path')).forRoutes('users/:id');
    consumer.apply(mark('method')).forRoutes({ path: 'users/:id', method: RequestMethod.GET });
    consumer.apply(mark('me')).forRoutes({ path: 'users/me', method: RequestMethod.GET });
    consumer.apply(mark('controller')).forRoutes(UsersController);
    consumer.apply(mark('list')).exclude('users/:id').forRoutes(UsersController);
  }
}
