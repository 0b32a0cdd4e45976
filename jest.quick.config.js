// `npm run test:quick`: the first test of every file in the packages, but for those with "browser" in their paths.
import config from "./jest.config.js";

export default {
  ...config,
  roots: ["<rootDir>/packages"],
  testEnvironment: "<rootDir>/test-support/first-test-environment.js",
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/.*browser"],
  // By default Jest leaves one core idle.
  maxWorkers: "100%",
};
