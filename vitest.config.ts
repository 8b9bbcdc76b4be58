import { defineConfig } from "vitest/config";

const patient = { testTimeout: 120_000, hookTimeout: 300_000, setupFiles: ["test/setup.ts"] };

export default defineConfig({
  test: {
    projects: [
      { test: { ...patient, name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/external/**"] } },
      { test: { ...patient, name: "external", include: ["test/external/**/*.test.ts"] } },
    ],
  },
});
