/// <reference types="marko" preserve="true" />
import type {} from "@marko/run";
import type { DefaultState } from "koa";
import type { Menu } from "../menus/menu-types.ts";
import type { Translate } from "../messages/bundles.ts";
import type { Format } from "../messages/format.ts";
import type { RequestLinks } from "./request-links.ts";

/** An imported template, an object of its variants by locale, or a name for the `views` option to find. */
export type View<Input = object> =
  | Marko.Template<Input>
  | { readonly default: Marko.Template<Input>; readonly [locale: string]: Marko.Template<Input> }
  | string;

/**
 * What every view has in its model, and every Marko tag in `$global`.
 * Add the app's `shared` values and `helpers` by augmenting this interface.
 */
export interface ViewGlobals {
  links: RequestLinks;
  menu: Menu;
  t: Translate;
  format: Format;
  locale: string;
  state: DefaultState;
}

/** The part of a template's input that the handler has to give. */
export type OwnInput<Input> = Omit<Input, keyof ViewGlobals | DeclaredKeys<DefaultState>>;

type DeclaredKeys<T> = keyof {
  [Key in keyof T as string extends Key ? never : number extends Key ? never : Key]: 0;
};

declare global {
  namespace Marko {
    interface Global extends ViewGlobals {}

    interface Directives {
      [htmxAttribute: `hx-${string}`]: string | number | boolean | null | undefined;
    }
  }
}

// Where @marko/run is installed, `$global` has the type of its context.
declare module "@marko/run" {
  interface Context extends ViewGlobals {}
}
