import { withoutServices } from "./services.ts";

/** A Vitest reporter that names the tests which did not run. With WAYMARK_SERVICES=1, any such test fails the run. */
export default class LeftOutReporter {
  onInit(vitest) {
    this.isFiltered = Boolean(vitest.config.testNamePattern);
  }

  onTestRunEnd(modules) {
    if (this.isFiltered) return;
    const lines = modules.flatMap((module) => {
      const groups = Map.groupBy(
        module.children.allTests("skipped"),
        (test) => test.parent.fullName ?? test.name,
      );
      return [...groups].map(([name, tests]) => `  ${module.relativeModuleId}: ${name} (${tests.length})`);
    });
    if (lines.length === 0) return;
    const heading = withoutServices
      ? "Left out, since they need PostgreSQL, Redis, nginx or the npm registry. WAYMARK_SERVICES=1 runs them:"
      : "These tests should have run, but did not:";
    console.log([heading, ...lines.sort(), ""].join("\n"));
    if (!withoutServices) process.exitCode = 1;
  }
}
