#!/usr/bin/env node
/** The command's entry. */
import { loadCommand } from "./bundle.js";

loadCommand(__dirname, require).run(process.argv.slice(2));
