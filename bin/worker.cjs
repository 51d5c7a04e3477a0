// Node scans the file that a pool imports for its exports, so that file is kept apart from the bundle.
exports.processTasks = require("../dist/cli/worker.cjs").processTasks;
