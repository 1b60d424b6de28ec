import { configureStore, createNextState, type Action } from "@reduxjs/toolkit";
import { getIn, rootReducer, updateFragments, type AllPages } from "@thoughtbot/superglue";

// Superglue 1 announces a changed fragment. This copies it to every place that has the same name.
function pages(state: AllPages = {}, action: Action): AllPages {
  if (!updateFragments.match(action)) return rootReducer.pages(state, action);

  const { name, value } = action.payload;
  return createNextState(state, (draft: AllPages) => {
    for (const page of Object.values(draft)) {
      for (const { type, path } of page.fragments) {
        if (type === name) Object.assign(getIn(page, path) as object, value);
      }
    }
  });
}

export const store = configureStore({ reducer: { ...rootReducer, pages } });
