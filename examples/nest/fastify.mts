import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { plugin } from 'bestmatch/fastify';
import type { FastifyInstance } from 'fastify';
import { AppModule } from './app.mts';

const adapter = new FastifyAdapter();
await adapter.getInstance<FastifyInstance>().register(plugin, { syntax: 'host' });
const app = await NestFactory.create(AppModule, adapter, { logger: ['error'] });
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`curl -i ${await app.getUrl()}/users/me`);
