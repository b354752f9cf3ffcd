import { fragment } from "koa-waymark";
import PortalMenu from "./components/portal-menu.marko";

/** Goes along with an answer that changes what the menu shows. */
export const menuFragment = fragment("menu", PortalMenu, {}, { swap: "replace" });
