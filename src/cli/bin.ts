#!/usr/bin/env node
// This file and what it imports must run on Node 20, where `new` works and the rest says what it needs.
import { main } from "./main.ts";

process.exitCode = await main(process.argv.slice(2));
