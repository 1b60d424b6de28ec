# frozen_string_literal: true

Rails.application.routes.draw do
  root "posts#index"
  resources :orders, only: %i[index show]
  resources :posts, only: %i[index show] do
    get :export, on: :collection
    get :tagged, on: :collection
  end
end
