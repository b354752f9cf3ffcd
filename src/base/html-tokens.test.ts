import { expect, test } from "vitest";
import { hasElement, isDocument } from "./html-tokens.ts";

test.each([
  ["\n<!DOCTYPE html><p>", true],
  ['<!-- <p> --> <html lang="en">', true],
  ["<html-viewer>", false],
  ["<!-- <html> --><p>", false],
  ["Text <html>", false],
  ["", false],
])("isDocument(%j) is %s", (html, expected) => expect(isDocument(html)).toBe(expected));

test.each([
  ["<div><FORM\naction=/a>", true],
  ['<p title="<form>"><textarea><form></textarea><!-- <form> --><form-help>', false],
])("whether %j has a form is %s", (html, expected) => expect(hasElement(html, "form")).toBe(expected));
