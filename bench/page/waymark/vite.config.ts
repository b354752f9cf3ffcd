export { default } from "../../../e2e/fixture/vite.config.ts";
