import { hydrateRoot } from "react-dom/client";
import { signal } from "signified-ts";
import { createStore, webStorage } from "signified-ts/store";
import { Grid } from "./grid.js";
import { createDesk, createView, defaultSettings } from "./model.js";

const root = document.querySelector("main");
if (root?.dataset.orders === undefined) throw new Error("The page has no orders");

const store = createStore(webStorage(localStorage, "orders-grid"));
const settings = store.signal("settings", defaultSettings(), { fill: true });
const desk = createDesk(JSON.parse(root.dataset.orders));
const first = createView(desk.orders, signal(defaultSettings()));

hydrateRoot(root, <Grid desk={desk} first={first} saved={createView(desk.orders, settings)} />);
