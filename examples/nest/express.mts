import { NestFactory } from '@nestjs/core';
import { router } from 'bestmatch/express';
import { AppModule } from './app.mts';
import { BestmatchAdapter } from './bestmatch-adapter.mts';

const adapter = new BestmatchAdapter(router({ syntax: 'host' }));
const app = await NestFactory.create(AppModule, adapter, { logger: ['error'] });
adapter.get('/health', (_req, res) => res.send('ok')); // no controller's, so it stays Express's
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`curl -i ${await app.getUrl()}/users/me`);
