// The script of a Node worker.
import { type MessagePort, parentPort } from 'node:worker_threads';
import { nodeEndpoint } from '../../wire/node-endpoint.js';
import { createNodeDoor } from './node-door.js';
import { serveDoor } from './serve.js';

serveDoor(nodeEndpoint(parentPort as MessagePort), createNodeDoor);
