module.exports = require("./bundle.cjs").load("worker");
