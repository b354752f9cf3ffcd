// What the browser script does where a plain browser is no reference, and how an app has its own way.
import { expect, test } from "@playwright/test";
import { markDocument } from "./console.ts";
import {
  button,
  form,
  intoPanel,
  LIBRARIES,
  link,
  post,
  SPACE,
  startStage,
  TEXT,
} from "./like-a-browser/stage.ts";

let stage;
test.beforeAll(async () => (stage = await startStage()));
test.afterAll(() => stage.stop());

const posts = async () => (await stage.requests()).filter((request) => request.startsWith("POST"));
const note = (page) => page.locator(".way-failure[role=alert]");
/** Whatever the page has asked for by now has reached the server when this has. */
const roundTrip = (page) =>
  page.evaluate(() => fetch("/control/look").then(() => new Promise(requestAnimationFrame)));
const inPanel = (to, query, body = TEXT + button()) => ({ form: { to, query, body } });

/** An interactive tag wakes a moment after it appears. */
const expectAwake = (page) =>
  expect(async () => {
    await page.click("#counter");
    await expect(page.getByText("changed")).toBeVisible({ timeout: 250 });
  }).toPass({ timeout: 10_000 });

for (const library of LIBRARIES) {
  const isHtmx = library !== "turbo";
  const open = async (page, scene, path = "start") => {
    await stage.begin(scene);
    await page.goto(`${stage.url}/${library}/${path}`);
    return markDocument(page);
  };

  test.describe(library, () => {
    test("a form is sent once while it is in flight, by whichever button or key, and then again", async ({
      page,
    }) => {
      const body = TEXT + button() + button('formaction="keep?hold=a&other"', "other");
      await open(page, { start: post("keep?hold=a", body) });
      await page.click("#go");
      await expect(page.locator("#form")).toHaveAttribute("aria-busy", "true");
      await page.click("#go", { force: true });
      await page.click("#other");
      await page.press("#text", "Enter");
      await stage.control("release/a");
      await expect(page.locator("#form")).not.toHaveAttribute("aria-busy");
      await roundTrip(page);
      expect(await posts()).toHaveLength(1);
      await page.click("#go");
      await expect.poll(posts).toHaveLength(2);
    });

    test("so is a link that posts, while two such links do not disturb each other", async ({ page }) => {
      const posting = (id) =>
        `<a id="${id}" href="keep?hold=${id}" hx-post="keep?hold=${id}" hx-target="#panel" data-turbo-method="post">Go</a> `;
      await open(page, { start: posting("a") + posting("b") });
      await page.click("#a");
      await expect(page.locator("#a")).toHaveAttribute("aria-busy", "true");
      await page.click("#a");
      await page.click("#b");
      await expect.poll(posts).toHaveLength(2);
      await Promise.all([stage.control("release/a"), stage.control("release/b")]);
      await expect(page.locator("#said")).toHaveText("Panel: kept");
      await roundTrip(page);
      expect(await posts()).toHaveLength(2);
    });

    test("offline, or at a proxy's error, the page and the text stay, and a note says so", async ({
      page,
      context,
    }) => {
      await open(
        page,
        { ...inPanel("keep"), start: link("next", 'class="away"').replace('"go"', '"away"') },
        "start?lang=de",
      );
      await page.fill("#text", "Typed");
      const faults = [
        () => context.setOffline(true),
        ...["502", "413", "cut"].map((name) => () => stage.control(`proxy/${name}`)),
      ];
      for (const fault of faults) {
        await fault();
        for (const selector of ["#away", "#go"]) {
          await page.click(selector);
          await expect(note(page)).toHaveText("Das ging nicht.");
          await expect(note(page)).toBeVisible();
          await expect(page.locator("[aria-busy]")).toHaveCount(0);
          await note(page).evaluate((element) => element.remove());
        }
        await context.setOffline(false);
      }
      await page.click("#go");
      await expect(note(page)).toBeVisible();
      await expect(page).toHaveURL(/start\?lang=de$/);
      await stage.control("proxy/");
      await page.click("#go");
      await expect(page.locator("#said")).toHaveText("Panel: Typed");
      await expect(note(page)).toHaveCount(0);
    });

    test("an app can replace the note", async ({ page }) => {
      await open(page, { start: post("save") });
      await stage.control("proxy/504");
      await page.evaluate(() =>
        addEventListener("waymark:failure", (event) => {
          event.preventDefault();
          document.title = `${event.target.id} ${event.detail.status}`;
        }),
      );
      await page.click("#go");
      await expect(page).toHaveTitle("form 504");
      await expect(note(page)).toHaveCount(0);
    });

    test("the address of a POST stays out of the history", async ({ page }) => {
      for (const [action, title] of [
        ["invalid", "Start"],
        ["step", "Step 2"],
      ]) {
        await open(page, { start: form(`method="post" action="${action}" hx-push-url="true"`) });
        const first = await page.getAttribute("main", "data-serial");
        await page.click("#go");
        await expect(page.locator(`main:not([data-serial="${first}"]) h1`)).toHaveText(title);
        await expect(page).toHaveURL(/\/start$/);
      }
    });

    test("a new page's heading takes the focus, unless a field asks for it", async ({ page }) => {
      await open(page, { start: link("next"), other: link("start") + "<input autofocus>" }, "next");
      await page.press("#go", "Enter");
      await expect(page.getByRole("heading", { name: "Start" })).toBeFocused();
      await page.press("#go", "Enter");
      await expect(page.locator("input")).toBeFocused();
      await roundTrip(page);
      await expect(page.locator("input")).toBeFocused();
      await page.goBack();
      await expect(page.getByRole("heading", { name: "Start" })).toBeFocused();
    });

    test("a lazy part in a dialog tells the server so, for the sake of its forms", async ({ page }) => {
      const start = '<dialog class="way-dialog"><div id="late" data-way-load="parts"></div></dialog>';
      const [request] = await Promise.all([page.waitForRequest(/parts$/), open(page, { start })]);
      expect(request.headers()["waymark-target"]).toBe("id=late&slot=div&dialog=");
    });

    test("JSON for a fragment shows as text", async ({ page }) => {
      await open(page, inPanel("json"));
      await page.click("#go");
      await expect(page.locator("#panel")).toHaveText('{"note":"<b id=injected>bold</b>"}');
    });

    test("a redirect to a fragment's own route stays in the fragment", async ({ page }) => {
      await open(page, inPanel("go", { to: "part" }));
      await page.click("#go");
      await expect(page.locator("#said")).toHaveText("Panel: alone");
      await expect(page).toHaveURL(/\/start$/);
    });

    test("a fragment's own swap counts, and its companions come along", async ({ page }) => {
      const row =
        '<turbo-frame id="row"><a id="edit" href="row" hx-get="row" hx-target="#row">Edit</a></turbo-frame>';
      await open(page, { start: row + link("start?q=7", intoPanel("get", "start?q=7")), hasGadget: true });
      await page.click("#edit");
      await expect(page.locator("[id=row]")).toHaveText(["Replaced"]);
      await page.click("#go");
      await expect(page.locator("#counter")).toHaveText("Clicks: 7");
      await expectAwake(page);
    });

    test("Back returns to the same place after a reload too", async ({ page }) => {
      await open(page, { start: SPACE + link("next") + SPACE });
      await page.evaluate(() => scrollTo(0, 2800));
      await roundTrip(page);
      await page.click("#go");
      await expect(page.locator("h1")).toHaveText("Next");
      await page.reload();
      await page.goBack();
      await expect(page.locator("h1")).toHaveText("Start");
      await expect.poll(() => page.evaluate(() => scrollY)).toBe(2800);
    });

    test.describe("a page of an older build", () => {
      const openOld = async (page, scene) => {
        await page.route(
          /\/start$/,
          async (route) => {
            const response = await route.fetch();
            await route.fulfill({
              response,
              body: (await response.text()).replace(/data-build="\w+"/, 'data-build="old"'),
            });
          },
          { times: 1 },
        );
        return open(page, scene);
      };

      test("loads the page after a POST in full, with its flash, and only once", async ({ page }) => {
        const isSameDocument = await openOld(page, { start: post("save"), other: link("third") });
        await page.click("#go");
        await expect(page.locator("#flash")).toHaveText("Saved.");
        expect([await isSameDocument(), await posts()]).toEqual([false, [expect.any(String)]]);
        await page.waitForLoadState();
        const isStillSame = await markDocument(page);
        await page.click("#go");
        await expect(page.locator("h1")).toHaveText("Third");
        expect(await isStillSame()).toBe(true);
      });

      test("loads a fragment's page in full, unless that would lose typed text", async ({ page }) => {
        const start = TEXT + link("start?q=a", intoPanel("get", "start?q=a"));
        let isSameDocument = await openOld(page, { start, countsInPanel: true });
        await page.fill("#text", "Typed");
        await page.click("#go");
        await expect(page.locator("#said")).toHaveText("Panel: a");
        await roundTrip(page);
        // The new build's code has not been woken in the old page.
        await page.click("#counter");
        await expect(page.locator("#counter")).toHaveText("Clicks: 0");
        expect([await isSameDocument(), await page.inputValue("#text")]).toEqual([true, "Typed"]);

        isSameDocument = await openOld(page, { start });
        await page.click("#go");
        await expect(page.locator("#said")).toHaveText("Panel: a");
        expect(await isSameDocument()).toBe(false);
      });
    });

    test("a page with an ETag works when it is revalidated, however it was stored", async ({ page }) => {
      const start = link("tagged", intoPanel("get", "tagged")) + '<a id="again" href="next">Next</a>';
      await open(page, { start, other: link("tagged"), counts: true }, "tagged");
      const counts = async () => {
        await expect(page.locator("h1")).toHaveText(["Tagged"]);
        await expectAwake(page);
      };
      const stored = await page.getAttribute("main", "data-serial");
      await page.goto(page.url());
      await expect(page.locator("main")).toHaveAttribute("data-serial", stored);
      await counts();
      await page.click("#again");
      await expect(page.locator("h1")).toHaveText("Next");
      await page.click("#go");
      await counts();
      await page.goto(page.url());
      await counts();
    });

    const WORK = `<p>SAID</p><details><summary>More</summary>Hidden</details><a href="next" class="task">Task</a>
      <input name="untouched" value="SAID">`;
    const FIELDS = `<input name="text"><textarea name="lines"></textarea><input type="checkbox" name="on">
      <input type="radio" name="one" value="a" checked><input type="radio" name="one" value="b">
      <select name="choice"><option>a<option>b</select>${button()}`;
    const publish = (page, query) =>
      page.request.post(`${stage.url}/${library}/publish?${new URLSearchParams(query)}`);
    const updates = {
      "a live update": {
        scene: { isLive: true },
        cause: (page) => page.waitForSelector("way-live[data-state=open]", { state: "attached" }),
      },
      polling: {
        scene: { start: '<p id="poll" hx-get="start" hx-trigger="tick" hx-target="#panel"></p>' },
        cause: (page) =>
          page.evaluate(() => {
            document.getElementById("poll").dispatchEvent(new Event("tick"));
            if (window.Turbo) document.getElementById("panel").src = `start?${Math.random()}`;
          }),
      },
    };
    for (const [name, { scene, cause }] of Object.entries(updates)) {
      test(`${name} keeps what the user is doing, and the user's own submit resets the form`, async ({
        page,
      }) => {
        await open(page, { ...scene, ...inPanel("keep", {}, FIELDS), panel: WORK, countsInPanel: true });
        const update = async (said, panel = WORK) => {
          await publish(page, { said, panel });
          await cause(page);
          await expect(page.locator("#said")).toHaveText(`Panel: ${said}`);
        };
        const sent = () =>
          page.locator("form").evaluate((element) => `${new URLSearchParams(new FormData(element))}`);
        await page.click("summary");
        await page.fill("[name=lines]", "Lines");
        await page.check("[name=on]");
        await page.check("[value=b]");
        await page.selectOption("select", "b");
        await page.fill("[name=text]", "Typed");
        await page.locator("[name=text]").evaluate((field) => field.setSelectionRange(1, 3));
        await update("one", `<details><summary>New</summary></details><a href="third">New</a>${WORK}`);
        expect(await sent()).toBe("text=Typed&lines=Lines&on=on&one=b&choice=b");
        expect(
          await page
            .locator(":focus")
            .evaluate((each) => [each.name, each.selectionStart, each.selectionEnd]),
        ).toEqual(["text", 1, 3]);
        await expect(page.locator("details[open] > summary")).toHaveText(["More"]);
        await expect(page.locator("[name=untouched]")).toHaveValue("one");

        await page.focus(".task");
        await update("two");
        await expect(page.locator(".task")).toBeFocused();
        await expectAwake(page);
        await expect(page.locator("#counter")).toHaveText("Clicks: 1");

        await page.click("#go");
        await expect(page.locator("#said")).toHaveText("Panel: Typed");
        expect(await sent()).toBe("text=&lines=&one=a&choice=a");
      });
    }

    test("a live update keeps the text of a form that has come back with errors", async ({ page }) => {
      const refused = `${TEXT}<input name="other" aria-invalid="true">`;
      const editor = '<p id="editor" contenteditable>Old</p>';
      await open(page, { isLive: true, panel: post("keep", refused) + editor });
      await page.fill("#editor", "Typed");
      for (const said of ["one", "two"]) {
        await publish(page, {
          said,
          panel: post("keep", '<input id="text" name="text"><input name="other">') + editor,
        });
        await expect(page.locator("#said")).toHaveText(`Panel: ${said}`);
        await expect(page.locator("#text")).toHaveValue("Hello");
        await expect(page.locator("#editor")).toHaveText("Typed");
      }
    });

    test("a default is switched off for the page, or for one element", async ({ page }) => {
      await open(page, {
        off: ["failures"],
        start: `<div data-way-off="files announce">${link("next")}</div>`,
        other: post("save"),
      });
      await page.click("#go");
      await expect(page.locator("h1")).toHaveText("Next");
      await roundTrip(page);
      await expect(page.locator("h1")).not.toBeFocused();
      await stage.control("proxy/502");
      await page.click("#go");
      await expect(page.locator("h1")).toHaveText("Gateway");
      await expect(note(page)).toHaveCount(0);
    });

    test("the app's confirmation comes first, also for a form that is left to the browser", async ({
      page,
    }) => {
      const asking = 'hx-confirm="Sure?" data-turbo-confirm="Sure?"';
      await open(page, { start: form(`method="post" action="save" enctype="text/plain" ${asking}`) });
      page.once("dialog", (dialog) => dialog.dismiss());
      await page.click("#go");
      await roundTrip(page);
      expect(await posts()).toEqual([]);
      page.once("dialog", (dialog) => dialog.accept());
      await page.click("#go");
      await expect(page.locator("h1")).toHaveText("Next");
      expect(await posts()).toHaveLength(1);
    });

    if (!isHtmx) {
      test("a prefetch neither leaves a flash nor swallows one", async ({ page }) => {
        await open(page, {
          prefetches: true,
          start: `${link("private")} <a id="other" href="third">Third</a>`,
        });
        const prefetch = async (selector) => {
          await page.mouse.move(600, 600);
          await Promise.all([
            page.waitForResponse((response) => response.status() === 200),
            page.hover(selector),
          ]);
        };
        await prefetch("#go");
        expect(await page.context().cookies()).toEqual([]);
        await page.click("#go");
        await expect(page.locator("#flash")).toHaveText("Sign in first.");

        await page.goBack();
        await expect(page.locator("h1")).toHaveText("Start");
        await page.evaluate(() => fetch("save", { method: "POST", redirect: "manual" }));
        await prefetch("#other");
        await page.click("#other");
        await expect(page.locator("#flash")).toHaveText("Saved.");
      });

      test("a request that the app pauses goes out with the app's header", async ({ page }) => {
        await open(page, { start: link("next") });
        await page.evaluate(() =>
          document.addEventListener("turbo:before-fetch-request", (event) => {
            event.preventDefault();
            setTimeout(() => event.detail.resume((event.detail.fetchOptions.headers.Token = "late")));
          }),
        );
        const [request] = await Promise.all([page.waitForRequest(/next/), page.click("#go")]);
        expect(request.headers().token).toBe("late");
        await expect(page.locator("h1")).toHaveText("Next");
      });
      return;
    }

    test("a part that replaces itself again and again keeps its typed text, and goes on", async ({
      page,
    }) => {
      const polling = 'hx-get="part" hx-trigger="load delay:30ms" hx-select="#poll" hx-swap="outerHTML"';
      const parts = '<p hx-get="parts" hx-trigger="every 50ms"></p>';
      for (const scene of [
        { panel: `<div id="poll" ${polling}><b>SAID</b>${TEXT}</div>` },
        { panel: TEXT, start: parts },
      ]) {
        await open(page, scene);
        await page.focus("#text");
        await page.keyboard.press("End");
        await page.keyboard.type(" there", { delay: 40 });
        const { length } = await stage.requests();
        await expect.poll(async () => (await stage.requests()).length).toBeGreaterThan(length + 2);
        await expect(page.locator("#text:focus")).toHaveValue("Hello there");
      }
    });

    test("the app's own hx-sync decides", async ({ page }) => {
      await open(page, { start: form('hx-post="keep?hold=a" hx-sync="this:queue all"') });
      await page.click("#go", { clickCount: 3 });
      await stage.control("release/a");
      await expect.poll(posts).toHaveLength(3);
    });

    test("a search as the user types ends with the last text, and a form that saves itself with the last state", async ({
      page,
    }) => {
      const search =
        '<input id="q" name="q" hx-get="start" hx-trigger="input" hx-target="#panel" hx-include="#hold">';
      await open(page, {
        start: `${search}<input id="hold" name="hold" value="a">${form('hx-post="keep?hold=b" hx-trigger="input, submit"')}`,
      });
      await page.fill("#q", "slow");
      await page.fill("#hold", "");
      await page.fill("#q", "quick");
      await expect(page.locator("#said")).toHaveText("Panel: quick");
      await page.fill("#text", "One");
      await page.fill("#text", "Two");
      await stage.control("release/b");
      await expect(page.locator("#said")).toHaveText("Panel: Two");
    });

    test("a prompt's text arrives as it was typed", async ({ page }) => {
      await open(page, { start: button('hx-post="prompt" hx-prompt="Name?" hx-target="#panel"') });
      for (const text of ["Müller 5% %41", "Привет <b>"]) {
        page.once("dialog", (dialog) => dialog.accept(text));
        await page.click("#go");
        await expect(page.locator("#panel")).toHaveText(text);
      }
    });
  });
}
