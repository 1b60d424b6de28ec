import { configureStore, createNextState } from "@reduxjs/toolkit";
import { getIn, rootReducer, updateFragments } from "@thoughtbot/superglue";

// Superglue 1 announces a changed fragment. This copies it to every place that has the same name.
function pages(state, action) {
  if (!updateFragments.match(action)) return rootReducer.pages(state, action);

  const { name, value } = action.payload;
  return createNextState(state, (draft) => {
    for (const page of Object.values(draft)) {
      for (const { type, path } of page.fragments) {
        if (type === name) Object.assign(getIn(page, path), value);
      }
    }
  });
}

export const store = configureStore({ reducer: { ...rootReducer, pages } });
