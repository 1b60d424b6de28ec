import { Application, type BuildVisitAndRemote, type VisitResponse } from "@thoughtbot/superglue";
import { remote, visit } from "@thoughtbot/superglue/action_creators";
import { createRoot } from "react-dom/client";
import { PostsIndex, PostsShow } from "./pages";
import { store } from "./store";

declare global {
  interface Window {
    INITIAL_PAGE: VisitResponse;
  }
}

const buildVisitAndRemote: BuildVisitAndRemote = (navigator) => ({
  remote: (path, options) => store.dispatch(remote(path, options)),
  visit: async (path, options) => {
    const meta = await store.dispatch(visit(path, options));
    navigator.current?.navigateTo(meta.pageKey, { action: meta.navigationAction });
    return meta;
  },
});

createRoot(document.getElementById("app")!).render(
  <Application
    baseUrl={location.origin}
    path={location.pathname + location.search}
    initialPage={window.INITIAL_PAGE}
    store={store}
    buildVisitAndRemote={buildVisitAndRemote}
    mapping={{ "posts/index": PostsIndex, "posts/show": PostsShow }}
  />,
);
