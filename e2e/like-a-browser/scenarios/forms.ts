// HTML's rules for submitting a form.
import { button, form, intoPanel, link, post, SPACE, TEXT } from "../stage.ts";

const send = (start, more) => ({ stage: { start }, ...more });
const withButton = (attributes, action = "save") => send(post(action, TEXT + button(attributes)));
/** A `<way-form fragment="panel">`. */
export const inFragment = (to, query, body = TEXT + button()) => ({ stage: { form: { to, query, body } } });
const byHand = (action, body) => send(form(`action="${action}" ${intoPanel("post", action)}`, body));

const enter = (user) => user.press("#text", "Enter");
const POSTED = { address: "the address of a POST never enters the history" };

const FIELDS = `${TEXT}<input name="text" value="ä &amp; +=%">
  <textarea name="lines">One\nTwo</textarea>
  <input type="checkbox" name="on" checked><input type="checkbox" name="off">
  <input type="radio" name="one" value="a"><input type="radio" name="one" value="b" checked>
  <select name="many" multiple><option selected>a<option>b<option selected>c</select>
  <input name="disabled" value="x" disabled><fieldset disabled><input name="inside" value="x"></fieldset>
  <input value="nameless"><input name="empty"><input name="way" dirname="way.dir" value="x">
  <input name="action" value="x"><input name="method" value="x">`;

export const forms = {
  "a POST, its redirect and its flash": send(post("save"), { isMain: true }),
  "every kind of field": send(post("save", FIELDS + button()), { isMain: true }),
  "every kind of field, as multipart with a file": {
    stage: {
      start: form(
        'method="post" action="save" enctype="multipart/form-data"',
        `${FIELDS}<input id="file" type="file" name="file">${button()}`,
      ),
    },
    async steps(user) {
      await user.attach("#file");
      await user.click("#go");
    },
  },
  "enctype=text/plain": send(form('method="post" action="save" enctype="text/plain"')),
  "a POST without fields": send(post("save?to=third", button())),
  "a POST without an action": send(form('method="POST"')),
  "a GET form replaces its action's query": send(form('action="next?old=1"'), { isMain: true }),
  "a GET form without an action": send(form(""), { at: "start?old=1" }),
  "a GET form that fails keeps its address": send(form('action="invalid"')),
  "a GET form with a hash": {
    stage: { start: form('action="next#end"'), other: `${SPACE}<p id="end">End</p>${SPACE}` },
  },
  "a form for another origin": send(post("ELSEWHERE/provider"), { isMain: true }),
  "a form with target=_blank": send(form('method="post" action="save" target="_blank"')),
  "a form with the name of a new window": send(form('action="next" target="report"')),
  "a form that targets an iframe": send(
    `${form('action="third" target="inner"')}<iframe name="inner"></iframe>`,
  ),
  "a form that closes a dialog": send(`<dialog open>${form('method="dialog"')}</dialog>`),

  "the button's name and value": send(
    post("save", TEXT + button('name="intent" value="a"', "other") + button('name="intent" value="b"')),
  ),
  "an image button": send(
    post("save", `${TEXT}<input id="go" type="image" name="map" alt="Send" width="20" height="20">`),
  ),
  formaction: { ...withButton('formaction="draft"'), isMain: true },
  "formaction in a fragment": {
    ...inFragment("save", {}, TEXT + button('formaction="draft"')),
    isMain: true,
  },
  "formaction on a form with hx-post": byHand("save", TEXT + button('formaction="draft?to=third"')),
  "formmethod=GET": withButton('formmethod="GET" formaction="next?old=1"'),
  "formmethod=get in a fragment": {
    ...inFragment("save", {}, TEXT + button('formmethod="get" formaction="start" name="q" value="found"')),
    differs: { address: "a fragment leaves the address alone" },
  },
  "formmethod=post": send(form('action="save"', TEXT + button('formmethod="post"'))),
  "formmethod=dialog": {
    ...send(`<dialog open>${post("save", TEXT + button('formmethod="dialog"'))}</dialog>`),
    isMain: true,
  },
  formenctype: withButton('formenctype="multipart/form-data"'),
  formtarget: withButton('formtarget="_blank"'),
  "formtarget in a fragment": inFragment("save", {}, TEXT + button('formtarget="_blank"')),
  formnovalidate: send(post("save", `<input name="text" required>${button("formnovalidate")}`)),
  novalidate: send(form('method="post" action="save" novalidate', `<input name="text" required>${button()}`)),
  "an invalid field stops the form": send(post("save", `<input id="text" name="text" required>${button()}`), {
    async steps(user) {
      await user.tryClick("#go");
      await user.type("#text", "Filled");
      await user.click("#go");
    },
  }),
  "Enter sends the first button": send(
    post("save", TEXT + button('name="first" formaction="draft"') + button("", "other")),
    { steps: enter, isMain: true },
  ),
  "Enter sends a form without a button": send(post("save", TEXT), { steps: enter }),
  "form= on a field and a button": send(
    post("save", TEXT) +
      '<input form="form" name="far" value="x">' +
      button('form="form" name="far-button" formaction="draft"'),
  ),
  "a reset sends nothing": send(post("save", TEXT + button('type="reset"')), {
    async steps(user) {
      await user.type("#text", "Typed");
      await user.click("#go");
    },
  }),

  "a POST that is answered with 204": send(post("empty")),
  "a POST that is answered with 422": send(post("invalid"), { differs: POSTED, isMain: true }),
  "a POST that is answered with the next step, and Back": send(post("step"), {
    differs: { ...POSTED, requests: "Back asks for the page again" },
    isMain: true,
    async steps(user) {
      await user.click("#go");
      await user.back();
    },
  }),
  "a POST that fails": send(post("broken"), { differs: POSTED }),
  "a fragment's form that stays on the page": {
    ...inFragment("keep"),
    differs: { requests: "fragments take the place of the redirect" },
    isMain: true,
    async steps(user) {
      await user.type("#text", "Typed");
      await user.click("#go");
    },
  },
  "a link overtakes a slow form": {
    stage: {
      form: { to: "go", query: { hold: "slow", to: "third" }, body: button("", "slow") },
      start: link("next"),
    },
    differs: { requests: "a library follows the redirect before the answer can be dropped" },
    async steps(user) {
      await user.clickBoth("#slow", "#go");
      await user.release("slow");
    },
  },
};
