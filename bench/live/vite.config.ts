export { default } from "../page/waymark/vite.config.ts";
