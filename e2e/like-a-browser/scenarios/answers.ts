// Redirects, and answers that are not HTML.
import { button, form, intoPanel, link, post, SPACE, TEXT } from "../stage.ts";
import { inFragment } from "./forms.ts";

const start = (markup, more) => ({
  stage: { start: markup, other: `${SPACE}<p id="end">End</p>${SPACE}` },
  ...more,
});
const TWICE = { requests: "only a second GET, by the browser itself, can show it" };
const POSTED = { address: "the address of a POST never enters the history" };

export const answers = {
  "a link that redirects, and Back": start(link("go"), {
    differs: { requests: "Back asks for the page again" },
    async steps(user) {
      await user.click("#go");
      await user.back();
    },
  }),
  "a link that a guard redirects, with a flash": start(link("private")),
  "a link that redirects to another origin": start(link("go?to=ELSEWHERE/provider"), { isMain: true }),
  "a link that a proxy redirects to another origin": start(link("sign-on"), { differs: TWICE }),
  "a POST that redirects to another origin": start(post("go?to=ELSEWHERE/provider"), { isMain: true }),
  "a redirect that leads on to another origin": start(post("go?to=go%3Fto=ELSEWHERE/provider")),
  "a 307 takes the fields to another origin": start(
    post("go?status=307&amp;to=ELSEWHERE/provider", TEXT + button('name="pay" value="now"')),
    { isMain: true },
  ),
  "a 307 takes the fields to another route": start(post("go?status=307&amp;to=save")),
  "a redirect with a hash": start(post("save?to=next%23end"), { isMain: true }),
  "a redirect with a hash, to the same page": {
    stage: { start: `${post("save?to=start%23end")}${SPACE}<p id="end">End</p>${SPACE}` },
  },
  "a link's hash outlasts a redirect": start(link("go#end")),
  "a form's hash outlasts a redirect": start(post("save#end")),
  "a redirect to a missing page": start(post("save?to=missing")),
  "a redirect from a fragment to a page that has it too": { ...inFragment("save"), isMain: true },
  "a redirect from a fragment to the same page": inFragment("save", { to: "start" }),
  "a redirect from a fragment to a missing page": inFragment("save", { to: "missing" }),
  "a redirect from a fragment to another origin": inFragment("go", { to: "ELSEWHERE/provider" }),
  "a redirect from far down a page, by a form with hx-post": start(
    SPACE + form(`action="save" ${intoPanel("post", "save")}`),
    {
      async steps(user) {
        await user.scrollTo(2800);
        await user.click("#go");
      },
    },
  ),
  "a redirect from a link into a fragment": start(link("save", intoPanel("get", "save"))),

  "a link to an attachment": start(link("file?name=%C3%9Cbersicht%20%E2%82%AC%205%25.csv"), { isMain: true }),
  "a link to an attachment of HTML": start(link("file?name=a%20b;c.html&amp;type=html")),
  "a link to a file without a name": start(link("file?type=application/octet-stream")),
  "a POST that is answered with an attachment, twice": start(post("file?name=a.csv"), {
    async steps(user) {
      await user.click("#go");
      await user.click("#go");
    },
  }),
  "a redirect to an attachment": start(post("go?to=file%3Fname=a.csv")),
  "an attachment for a fragment": inFragment("file", { name: "a.pdf", type: "pdf" }),
  "a link to JSON": start(link("json"), { differs: TWICE }),
  "a link to text": start(link("text"), { differs: TWICE, isMain: true }),
  "a link to an image": start(link("image"), { differs: TWICE }),
  "a POST that is answered with JSON": start(post("json"), { differs: POSTED }),
  "a POST that is refused in plain text": start(post("refusal"), { differs: POSTED }),
};
