export { assets } from "./assets.ts";
export { fileRoutes, type FileRoutesOptions } from "./file-routes.ts";
