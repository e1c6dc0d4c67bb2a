// The script of a Node worker.
import { type MessagePort, parentPort } from 'node:worker_threads';
import { nodeEndpoint } from '../../wire/node-endpoint.js';
import { createNodeDoor } from './node-door.js';
import { useNodePacks } from './node-packs.js';
import { packsFrom, serveDoor } from './serve.js';

const endpoint = nodeEndpoint(parentPort as MessagePort);
useNodePacks(packsFrom(endpoint));
serveDoor(endpoint, createNodeDoor);
