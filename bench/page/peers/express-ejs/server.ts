import express from "express";
import { otherRoutes } from "../../data.ts";
import { listen } from "../../../harness/listen.ts";
import { modelFor } from "../model.ts";

// No other server hashes its page for an ETag, and EJS is quicker without `with`.
const app = express().disable("etag");
app
  .set("view engine", "ejs")
  .set("views", import.meta.dirname)
  .set("view options", { _with: false });
for (const { name, path } of otherRoutes()) app.get(path, (_, response) => response.send(name));
app.get("/members", (request, response) => response.render("page", modelFor(request.headers.cookie)));
app.get("/members/:id", (_, response) => response.send("members.show"));
listen(app);
